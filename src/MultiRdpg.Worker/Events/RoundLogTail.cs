using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>Follows the log of rounds on a thread of its own, for all of this worker's cutters.</summary>
internal sealed class RoundLogTail(StageParts parts, PiecesTopic pieces, Rivals rivals) : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100), RetryDelay = TimeSpan.FromSeconds(1);

    // If retention overtakes the reader, it must hear of that, and not jump ahead in silence.
    private static readonly Dictionary<string, string> Strict = new() { ["auto.offset.reset"] = "error" };

    private volatile TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile RoundLog? _log;
    private volatile string _failure = "no reply";

    /// <summary>Null while it is being read, at the start and after a failure. It is then a new one.</summary>
    public RoundLog? Log => _log;

    /// <summary>Waits until the log has been read up to an offset.</summary>
    /// <exception cref="TimeoutException">Nothing came for a while.</exception>
    public async Task<RoundLog> ReadToAsync(long end, CancellationToken stop)
    {
        while (true)
        {
            var changed = _changed.Task;
            if (_log is { } log && log.Offset >= end)
            {
                return log;
            }

            await changed.WaitAsync(TopicReading.Timeout, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
            if (!changed.IsCompleted)
            {
                throw new TimeoutException($"partition {PiecesFormat.LogPartition} of {pieces.Name} cannot be read: {_failure}");
            }
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken));

    private void Run(CancellationToken stop)
    {
        parts.Connection.Ready.Wait(stop);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                _log = null;
                using var reader = parts.Clients.Reader(Strict);
                Follow(reader, ReadBack(reader), stop);
            }
            catch (Exception failure) when (WorkFailures.MayPass(failure))
            {
                (_log, _failure) =
                    (null, failure is KafkaException kafka ? parts.Clients.Describe(kafka.Error) : failure.Message);
                parts.Metrics.KafkaError("consume");
                stop.WaitHandle.WaitOne(RetryDelay);
            }
        }
    }

    // Reads back from the end until it has each partition's latest round.
    private RoundLog ReadBack(IConsumer<byte[]?, byte[]?> reader)
    {
        var (range, log) = (reader.QueryWatermarkOffsets(pieces.Log, TopicReading.Timeout), (RoundLog)null!);
        foreach (var start in PiecesTopic.Lookbacks(range))
        {
            log = new(parts.Settings.Events!.Grace.Ticks);
            foreach (var record in reader.Read(pieces.Log, start, range.High))
            {
                Add(log, record);
            }

            if (log.IsCompleteFrom(start))
            {
                break;
            }
        }

        log.Offset = Math.Max(log.Offset, range.High);
        return log;
    }

    private void Follow(IConsumer<byte[]?, byte[]?> reader, RoundLog log, CancellationToken stop)
    {
        (_log, _failure) = (log, "no reply");
        Signal();
        while (!stop.IsCancellationRequested)
        {
            if (reader.Consume(Tick) is { IsPartitionEOF: false } record)
            {
                rivals.RequireNoEarlierOne(record.Message.Value, log.Layout);
                Add(log, record);
                Signal();
            }
        }
    }

    private void Add(RoundLog log, ConsumeResult<byte[]?, byte[]?> record)
    {
        if (pieces.Parse(record.Offset, record.Message.Value) is Round round)
        {
            log.Add(round, record.Offset, Moment.Of(parts.Clock).Uptime);
        }

        log.Offset = record.Offset + 1;
    }

    private void Signal()
    {
        var waited = _changed;
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        waited.SetResult();
    }
}
