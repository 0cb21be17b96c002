using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Replay;

/// <summary>
/// The snapshots that a worker would cut from what an events topic holds now. It joins no group, and writes and creates nothing.
/// </summary>
/// <param name="settings">With the topic of events.</param>
/// <param name="to">Snapshots that start at this time, in UTC ticks, or later are left out.</param>
internal sealed class ReplayedTopic(WorkerSettings settings, long? to)
{
    private static readonly TimeSpan Patience = TopicReading.Timeout;

    private readonly Clients _clients = new(settings.Kafka, NullLogger.Instance);
    private readonly EventSettings _events = settings.Events!;
    private readonly Dictionary<string, (long Count, string First)> _refused = [];
    private long _messages;

    /// <exception cref="UsageException">The topic is missing, or gives no snapshot.</exception>
    /// <exception cref="IOException">The brokers or the Schema Registry do not answer.</exception>
    public IEnumerable<(Snapshot, double?)> Read(TextWriter notes, CancellationToken cancellationToken)
    {
        using var reader = _clients.Reader();
        var ends = Guarded(() => Ends(reader));
        var (total, snapshots) = (ends.Values.Sum(range => range.High - range.Low), 0L);
        notes.WriteLine(
            $"{_events.Topic}: about {Readable.Count(total, "message")} in {Readable.Count(ends.Count, "partition")}. "
            + "No group is joined, and nothing is written.");

        // An interval that has not ended would look like a fall, and a worker has no result for it yet.
        var closedAt = (DateTimeOffset.UtcNow - _events.Grace).UtcTicks;
        var end = Math.Min(to ?? long.MaxValue, _events.Intervals.StartOf(closedAt));
        foreach (var snapshot in Cut(reader, ends, cancellationToken).TakeWhile(each => each.Time.UtcTicks < end))
        {
            snapshots++;
            yield return (snapshot, Math.Min(1, (double)_messages / total));
        }

        var lines =
            _refused.Select(each => $"{Readable.Count(each.Value.Count, "message")} ({each.Key}), first {each.Value.First}")
            .ToList();
        if (snapshots == 0)
        {
            throw new UsageException(PlainText.Escape(lines is [var first, ..]
                ? $"--events: {_events.Topic} gives no snapshot; refused {first}"
                : $"--events: {_events.Topic} has no events in a finished interval; check --from, --to and --where"));
        }

        lines.ForEach(line => notes.WriteLine(PlainText.Escape($"{_events.Topic}: left out, as a worker would: {line}.")));
    }

    // Asking for all topics cannot make a broker create this one.
    private Dictionary<int, WatermarkOffsets> Ends(IConsumer<byte[]?, byte[]?> reader) =>
        reader.LookUp(topic: null, Patience).Find(known => known.Topic == _events.Topic)?.Partitions.ToDictionary(
            partition => partition.PartitionId,
            partition => reader.QueryWatermarkOffsets(new(_events.Topic, partition.PartitionId), Patience))
        ?? throw new UsageException(
            $"--events: the brokers show no topic {Excerpt.Of(_events.Topic)}; check its name and your rights");

    private IEnumerable<Snapshot> Cut(
        IConsumer<byte[]?, byte[]?> reader, Dictionary<int, WatermarkOffsets> ends, CancellationToken cancellationToken)
    {
        using var cutter = new BacklogCutter(settings, ends.Count, TimeProvider.System) { OnRefused = Count };
        var unread = ends.Keys.ToHashSet();
        reader.Assign(unread.Select(partition => new TopicPartitionOffset(_events.Topic, partition, Offset.Beginning)));
        while (unread.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var snapshot in Guarded(
                () => Take(reader.Consume(Patience) ?? throw new KafkaException(ErrorCode.Local_TimedOut))))
            {
                yield return snapshot;
            }
        }

        foreach (var snapshot in cutter.Finish())
        {
            yield return snapshot;
        }

        // What is sent while this runs is left out, so that it ends.
        IEnumerable<Snapshot> Take(ConsumeResult<byte[]?, byte[]?> record)
        {
            if (record.IsPartitionEOF || record.Offset >= ends[record.Partition].High)
            {
                unread.Remove(record.Partition);
                cutter.End(record.Partition);
                return [];
            }

            _messages++;
            var (message, time) = (record.Message, record.Message.Timestamp.UnixTimestampMs);
            return cutter.Take(record.Partition, new FetchedMessage(record.Offset, time, message.Key, message.Value));
        }
    }

    private void Count(int partition, FetchedMessage message, Refusal refusal) => _refused[refusal.Reason] =
        _refused.TryGetValue(refusal.Reason, out var known)
            ? (known.Count + 1, known.First)
            : (1, $"at partition {partition}, offset {message.Offset}: {settings.Privacy.Shown(refusal).Detail}");

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (KafkaException failure)
        {
            var cause = _clients.HasFailedToConnect ? _clients.LastError : _clients.Describe(failure.Error);
            throw new IOException(
                $"cannot read {_events.Topic} at {_clients.Brokers} ({cause}); check --brokers and the -X settings", failure);
        }
    }
}
