using System.Diagnostics;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// The one thread that owns the consumer. It never waits for a computation: a full partition is paused instead.
/// </summary>
internal sealed class PollLoop(
    WorkerSettings settings, Clients clients, KafkaConnection connection, Func<int, PartitionPipeline> newPipeline,
    PartitionReporter reporter, Health health, WorkerMetrics metrics, ILogger log) : BackgroundService
{
    private const string NoMemory = "the next message does not fit in the heap; raise the memory limit";

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    // How long a partition that is taken away may wait for its last acknowledgements, which spare its next owner some repeats.
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(2);

    private readonly Throttle _throttle = new();
    private IConsumer<byte[]?, byte[]?> _consumer = null!;
    private Assignment _assignment = null!;
    private long _lastUpdate = Stopwatch.GetTimestamp();
    private bool _ranOutOfMemory;

    public IReadOnlyList<OwnedPartition> Partitions => _assignment?.Partitions ?? [];

    public string? NotReadyReason =>
        !connection.BrokersAnswer ? "no broker answers"
        : _assignment?.Partitions is null ? "the worker is joining its group"
        : Partitions.FirstOrDefault(owned => !owned.Pipeline.IsRunning) is { } loading
            ? $"partition {loading.Number}: its state is loading"
        : null;

    /// <summary>None while no broker answers, since that is their one cause.</summary>
    public IEnumerable<Problem> Problems =>
        connection.BrokersAnswer ? connection.Problems.Concat(Partitions.SelectMany(owned => owned.Problems)) : [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OwnThread.Run(() => MemoryRetry.Run(() => RunMember(stoppingToken), stoppingToken));

    /// <summary>If this runs out of memory, it is run again: a new member goes on from the committed offsets.</summary>
    private void RunMember(CancellationToken stop)
    {
        connection.Ready.Wait(stop);
        _assignment?.Abandon(stop);
        _ranOutOfMemory = false;
        using var consumer = _consumer = clients.Member(builder => builder
            .SetPartitionsAssignedHandler((_, partitions) => _assignment!.Add(partitions))
            .SetPartitionsRevokedHandler((_, partitions) => _assignment!.Remove(partitions, Handover))
            .SetPartitionsLostHandler((_, partitions) => _assignment!.Lose(partitions))
            .SetOffsetsCommittedHandler((_, committed) => OnCommitted(committed)));
        _assignment = new(
            consumer, settings, (number, progress, after) => new(newPipeline(number), progress, reporter, after), metrics, log);
        consumer.Subscribe(settings.Topics.Snapshots);
        var isIntact = true;
        try
        {
            Run(stop);
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure))
        {
            isIntact = false;
            throw;
        }
        finally
        {
            // Closing would wait for the end of a rebalance that has lost its callback.
            _assignment.Stop(TimeSpan.Zero, TimeSpan.Zero);
            if (isIntact)
            {
                Close();
            }
        }
    }

    /// <summary>Works until told to stop, finishes the snapshots in hand, and stores their offsets.</summary>
    private void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Poll();
        }

        // The rest of the deadline is for the commit.
        var deadline = settings.ShutdownTimeout;
        _assignment.Stop(computeFor: deadline * 0.6, writeFor: deadline * 0.8);
        while (!_assignment.HasStopped)
        {
            Poll();
        }

        _assignment.Update();
        if (Partitions.Any(partition => partition.IsOverdue))
        {
            log.DeadlinePassed(Duration.Spell(deadline));
        }
    }

    // Memory can run out between the consumer and the backlog, so nothing more is consumed until every partition has gone back.
    private void Poll()
    {
        try
        {
            if (!_ranOutOfMemory)
            {
                Consume();
                UpdateIfDue();
                return;
            }

            if (_assignment.IsIntact)
            {
                _assignment.FetchFailed(null, NoMemory);
                metrics.KafkaError("consume");
                _ranOutOfMemory = false;
                return;
            }
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure))
        {
            _ranOutOfMemory = true;
            MemoryRetry.Wait();
            return;
        }

        log.Rejoining();
        throw new InsufficientMemoryException();
    }

    private void Consume()
    {
        try
        {
            if (_consumer.Consume(Tick) is { } record)
            {
                _assignment.Receive(record);
            }
        }
        catch (KafkaException failure) when (!failure.Error.IsFatal)
        {
            Report("consume", failure.Error);
            if (failure is ConsumeException { ConsumerRecord: { Partition.Value: >= 0 } failed })
            {
                _assignment.FetchFailed(
                    failed.TopicPartitionOffset, Heap.IsExhausted(failure) ? NoMemory : clients.Describe(failure.Error));
            }
        }
    }

    private void UpdateIfDue()
    {
        if (Stopwatch.GetElapsedTime(_lastUpdate) >= Tick)
        {
            _lastUpdate = Stopwatch.GetTimestamp();
            health.Heartbeat("the poll loop");
            _assignment.Update();
            if (_assignment.Partitions is null && clients.Settings.UsesConsumerProtocol && _consumer.HasJoined())
            {
                _assignment.Add([]);
            }
        }

        if (clients.FatalError is { } fatal)
        {
            throw new IOException($"The Kafka client has failed for good: {fatal}. Nothing is lost; start the worker again.");
        }
    }

    // A commit that fails is made again with the next. Should none succeed, the state still says what is done.
    private void OnCommitted(CommittedOffsets committed)
    {
        var errors = committed.Offsets.Select(offset => offset.Error).Prepend(committed.Error);
        if (errors.FirstOrDefault(error => error.IsError && error.Code != ErrorCode.Local_NoOffset) is { } error)
        {
            Report("commit", error);
        }
    }

    private void Close()
    {
        try
        {
            _consumer.Close();
        }
        catch (KafkaException failure)
        {
            Report("commit", failure.Error);
        }
    }

    private void Report(string operation, Error error)
    {
        metrics.KafkaError(operation);
        if (_throttle.Allows(operation))
        {
            log.KafkaFailed(operation, clients.Describe(error));
        }
    }
}
