using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Reports.History;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pages;

/// <summary>
/// Reads what all workers have written, so that any of them can show any alert. The alerts topic has the changes and
/// recoveries; the results topic has the spikes and each stream's status, and says when a change has become the new normal. It
/// joins no group and commits nothing, and a worker that may read neither topic works without it.
/// </summary>
internal sealed partial class AlertFollower(
    WorkerSettings settings, Clients clients, KafkaConnection connection, StatusBoard board, TimeProvider clock, ILogger log)
    : BackgroundService
{
    /// <summary>How many records before each partition's end it starts. The older alerts are read afterwards.</summary>
    public const int Tail = 1000;

    // How far back it looks for the last result of a stream whose incident seems open.
    private const int DeepTail = 100_000;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan NewPartitionsEvery = TimeSpan.FromMinutes(5);

    private readonly TopicSettings _topics = settings.Topics;
    private readonly HashSet<string> _denied = [];

    // Each partition that is assigned, with the first offset that it gave.
    private readonly Dictionary<TopicPartition, long?> _first = [];
    private readonly HashSet<TopicPartition> _loading = [];

    // While the tails are read, a result may not be its stream's last.
    private HashSet<string>? _streamsInTails = [];
    private Task<DateTimeOffset?>? _older;

    // A record that there was no memory for is behind the reader's position, so a new reader starts from the tails again.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        settings.Http.Pages ? OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken)) : Task.CompletedTask;

    [LoggerMessage(
        LogLevel.Warning, "This worker may not read {Topic}, so its pages lack what other workers wrote there. Grant it Read.")]
    private static partial void MayNotRead(ILogger log, string topic);

    private void Run(CancellationToken stop)
    {
        connection.Ready.Wait(stop);
        _first.Clear();
        _loading.Clear();
        using var reader = clients.Reader();
        var nextLookUp = TimeSpan.Zero;
        while (!stop.IsCancellationRequested)
        {
            if (clock.GetElapsedTime(0) >= nextLookUp)
            {
                var found = AssignNewPartitions(reader, _topics.Alerts) && AssignNewPartitions(reader, _topics.Results);
                nextLookUp = clock.GetElapsedTime(0) + (found ? NewPartitionsEvery : RequestTimeout);
            }

            ReadOne(reader);
            Advance(stop);
        }

        Task.WaitAny([_older ?? Task.CompletedTask], RequestTimeout);
    }

    private bool IsRead(string topic) =>
        _first.Keys.Any(partition => partition.Topic == topic) && !_loading.Any(partition => partition.Topic == topic);

    private void Advance(CancellationToken stop)
    {
        if (_streamsInTails is { } seen && IsRead(_topics.Alerts) && IsRead(_topics.Results))
        {
            board.Alerts.MarkFollowed(seen.Contains);
            _streamsInTails = null;
        }

        if (_older is null or { IsFaulted: true } && IsRead(_topics.Alerts) && (_streamsInTails is null || _denied.Count > 0))
        {
            // After a failure it waits, and tries again.
            var (pause, firsts) = (_older is null ? TimeSpan.Zero : RequestTimeout, _first.ToDictionary());
            _older = OwnThread.Run(() => stop.WaitHandle.WaitOne(pause) ? null : ReadOlder(firsts, stop));
        }

        var isDone = _older?.IsCompletedSuccessfully == true;
        var refusal = _denied.Contains(_topics.Alerts)
            ? $"This worker may not read {_topics.Alerts}, so it shows its own alerts and may lack others."
            : _denied.Count > 0
            ? $"This worker may not read {_topics.Results}, so it lacks other workers' spikes, and the outcome of some incidents."
            : null;
        board.Reach = new() { IsLoading = !isDone, Refusal = refusal, CompleteFrom = isDone ? _older!.Result : null };
    }

    /// <summary>Reads what lies before the tails. Gives the time from which no alert has been deleted, if any has.</summary>
    private DateTimeOffset? ReadOlder(Dictionary<TopicPartition, long?> firsts, CancellationToken stop)
    {
        var cutShort = firsts.Where(first => first.Value > 0).ToLookup(first => first.Key.Topic, first => first.Key);
        var (started, completeFrom) = (new HashSet<int>(), (DateTimeOffset?)null);
        foreach (var record in Scan(cutShort[_topics.Alerts], Offset.Beginning, stop))
        {
            var alert = record.IsPartitionEOF ? null : board.Read(record);
            if (started.Add(record.Partition) && record.Offset > 0 && (alert?.Written ?? board.Now) is var from)
            {
                completeFrom = completeFrom > from ? completeFrom : from;
            }

            if (alert is not null)
            {
                board.Alerts.Add(alert.Result, alert.Written, alert.Place, isFollowed: false);
            }
        }

        if (cutShort.Contains(_topics.Results))
        {
            FindOutcomes(cutShort[_topics.Results], stop);
        }
        else if (firsts.Any(first => first.Key.Topic == _topics.Results && first.Value is not null))
        {
            // Every result there ever was has been read.
            board.Alerts.MarkFollowed(_ => true);
        }

        return completeFrom;
    }

    // Only each stream's last record is parsed.
    private void FindOutcomes(IEnumerable<TopicPartition> partitions, CancellationToken stop)
    {
        var last = new AlertQuery { State = AlertState.Unknown }.Run(board.Alerts).Select(past => past.Stream).Distinct()
            .ToDictionary(stream => stream, _ => (ConsumeResult<byte[]?, byte[]?>?)null);
        foreach (var record in Scan(last.Count > 0 ? partitions : [], TopicScan.FromEnd(DeepTail), stop))
        {
            if (record.Message?.Key is { } key && Encoding.UTF8.GetString(key) is var stream && last.ContainsKey(stream))
            {
                last[stream] = record;
            }
        }

        foreach (var found in last.Values.Select(record => record is null ? null : board.Read(record)).OfType<ResultRecord>())
        {
            board.Alerts.Add(found.Result, found.Written, found.Place);
            board.Chart(found.Result, found.Written, found.Worker);
        }
    }

    private IEnumerable<ConsumeResult<byte[]?, byte[]?>> Scan(
        IEnumerable<TopicPartition> partitions, Offset from, CancellationToken stop) =>
        partitions.Any()
            ? TopicScan.Read(clients, partitions.Select(partition => new TopicPartitionOffset(partition, from)), stop)
            : [];

    private bool AssignNewPartitions(IConsumer<byte[]?, byte[]?> reader, string topic)
    {
        try
        {
            var metadata = reader.LookUp(topic, RequestTimeout)[0];
            var added = metadata.Partitions.Select(partition => new TopicPartition(topic, partition.PartitionId))
                .Except(_first.Keys).ToList();
            if (added.Count > 0)
            {
                reader.IncrementalAssign(added.Select(partition => new TopicPartitionOffset(partition, TopicScan.FromEnd(Tail))));
                added.ForEach(partition => _first[partition] = null);
                _loading.UnionWith(added);
            }

            NoteRefusal(topic, metadata.Error);
            return !metadata.Error.IsError;
        }
        catch (KafkaException)
        {
            return false;
        }
    }

    private void ReadOne(IConsumer<byte[]?, byte[]?> reader)
    {
        try
        {
            if (reader.Consume(TimeSpan.FromMilliseconds(100)) is not { } record)
            {
                return;
            }

            _denied.Remove(record.Topic);
            _first[record.TopicPartition] ??= record.Offset;
            if (record.IsPartitionEOF)
            {
                _loading.Remove(record.TopicPartition);
            }
            else if (board.Read(record) is var (result, written, place) and { Worker: var worker })
            {
                board.Alerts.Add(result, written, place, isFollowed: _streamsInTails is null);
                if (record.Topic == _topics.Results)
                {
                    board.Chart(result, written, worker);
                    _streamsInTails?.Add(result.Stream);
                }
            }
        }
        catch (ConsumeException failure) when (!Heap.IsExhausted(failure))
        {
            // librdkafka retries by itself, also after a refusal, so a right that is granted later takes effect.
            NoteRefusal(failure.ConsumerRecord.Topic, failure.Error);
        }
    }

    private void NoteRefusal(string? topic, Error error)
    {
        if (error.Code == ErrorCode.TopicAuthorizationFailed && topic is not null && _denied.Add(topic))
        {
            MayNotRead(log, topic);
        }
    }
}
