using System.Diagnostics;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// The partitions that this worker owns: their pauses, their offsets and their lag. Only the poll thread calls it.
/// </summary>
internal sealed class Assignment(
    IConsumer<byte[]?, byte[]?> consumer, WorkerSettings settings, Func<int, ReadProgress, Task?, OwnedPartition> start,
    WorkerMetrics metrics, ILogger log)
{
    private static readonly TimeSpan RetryFetchAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan MaxGrace = TimeSpan.FromMinutes(10);

    private readonly long _queueBytes = Math.Min(settings.QueueBytes, Heap.Limit / 4);
    private readonly TimeSpan _grace = new[] { settings.Limits.PartsTimeout, settings.Limits.IdleExpiry, MaxGrace }.Min();
    private readonly Dictionary<int, OwnedPartition> _owned = [];
    private readonly Dictionary<int, Task> _previous = [];
    private readonly Dictionary<int, long> _stored = [];
    private volatile OwnedPartition[]? _published;
    private bool _stopping;

    /// <summary>For any thread; null while the worker is not a member of its group.</summary>
    public IReadOnlyList<OwnedPartition>? Partitions => _published;

    public bool HasStopped => _owned.Values.All(partition => partition.HasStopped);

    /// <summary>
    /// Whether the work can go on after a failure. If a rebalance's callback fails, Confluent.Kafka drops all partitions and does
    /// not tell the group. A worker that has none cannot know whether that has happened.
    /// </summary>
    public bool IsIntact => _owned.Count > 0 && !_owned.Values.Any(partition => partition.Completion.IsFaulted)
        && consumer.Assignment.Select(partition => partition.Partition.Value).ToHashSet().SetEquals(_owned.Keys);

    private long QueuedBytes => _owned.Values.Sum(partition => partition.Backlog.Bytes);

    public void Add(List<TopicPartition> partitions)
    {
        var committed = CommittedOffsets(partitions);
        foreach (var number in partitions.Select(partition => partition.Partition.Value).Where(_ => !_stopping))
        {
            _owned[number] = start(number, new(committed.GetValueOrDefault(number), _grace), _previous.GetValueOrDefault(number));
        }

        Publish(changed: partitions.Count > 0 || _published is null);
    }

    /// <summary>
    /// Drops the computations at once, and gives what is already computed <paramref name="writeFor"/> to be acknowledged.
    /// </summary>
    public void Remove(List<TopicPartitionOffset> partitions, TimeSpan writeFor)
    {
        var leaving = partitions.Select(partition => _owned.GetValueOrDefault(partition.Partition.Value)).OfType<OwnedPartition>()
            .ToList();
        leaving.ForEach(partition => partition.Stop(TimeSpan.Zero, writeFor));
        SpinWait.SpinUntil(() => leaving.TrueForAll(partition => partition.HasStopped), writeFor);
        foreach (var partition in leaving)
        {
            StoreOffset(partition);

            // librdkafka would remember the pause, should the partition come back.
            SetPaused(partition, false);
            _owned.Remove(partition.Number);
            _stored.Remove(partition.Number);
            _previous[partition.Number] = partition.Completion;
            metrics.SetLag(partition.Number, null);
        }

        Publish(changed: leaving.Count > 0);
    }

    /// <summary>The group has gone on without this worker, which is no member until its next assignment.</summary>
    public void Lose(List<TopicPartitionOffset> partitions)
    {
        Remove(partitions, TimeSpan.Zero);
        _published = _owned.Count == 0 ? null : _published;
    }

    public void Receive(ConsumeResult<byte[]?, byte[]?> record)
    {
        if (!_owned.TryGetValue(record.Partition.Value, out var partition) || partition.FetchFailedAt is not null)
        {
            return;
        }

        if (record.IsPartitionEOF)
        {
            partition.Backlog.Reach(record.Offset);
        }
        else
        {
            partition.Pipeline.Receive(new(partition.Number, record.Offset, record.Message.Key, record.Message.Value));
            ApplyBackpressure(partition, QueuedBytes);
        }

        partition.Progress.Received(record.Offset, record.IsPartitionEOF);
    }

    /// <summary>
    /// After some errors, such as a value that cannot be copied or decompressed, the consumer's position is past the message.
    /// So after every error the partition is paused, and then fetched again from the first message that was not received.
    /// </summary>
    /// <param name="place">The partition and offset that the error names; null if it could be any partition.</param>
    /// <param name="cause">What went wrong.</param>
    public void FetchFailed(TopicPartitionOffset? place, string cause)
    {
        foreach (var partition in _owned.Values.Where(partition => place is null || place.Partition == partition.Number))
        {
            partition.FetchFailedAt ??= Stopwatch.GetTimestamp();
            if (partition.Backlog.Reached is null)
            {
                // Nothing was received yet, so a position can only be the one after the message that was dropped.
                var first = place?.Offset.Value is >= 0 and var named ? named : consumer.Position(Input(partition)).Value - 1;
                if (first >= 0)
                {
                    partition.Backlog.Reach(first);
                }
            }

            // Whatever IsPaused says, since the failure may have come between a resume and the note of it.
            partition.Progress.FetchFailed(cause);
            consumer.Pause([Input(partition)]);
            partition.IsPaused = true;
        }
    }

    /// <summary>Stores the offsets, and resumes what has room again. It throws if a partition's work has failed.</summary>
    public void Update()
    {
        var queued = QueuedBytes;
        metrics.QueuedBytes.Set(queued);
        foreach (var partition in _owned.Values)
        {
            partition.ThrowIfFailed();
            if (partition.FetchFailedAt is { } failedAt && Stopwatch.GetElapsedTime(failedAt) > RetryFetchAfter)
            {
                partition.FetchFailedAt = TrySeekBack(partition) ? null : Stopwatch.GetTimestamp();
            }

            StoreOffset(partition);
            ApplyBackpressure(partition, queued);
            partition.HighWatermark = Math.Max(partition.HighWatermark, partition.Backlog.Reached ?? 0);
            metrics.SetLag(partition.Number, partition.Lag);
        }
    }

    public void Stop(TimeSpan computeFor, TimeSpan writeFor)
    {
        _stopping = true;
        foreach (var partition in _owned.Values)
        {
            partition.Stop(computeFor, writeFor);
        }
    }

    /// <summary>Ends all work, and waits for its end. It stores no offset.</summary>
    public void Abandon(CancellationToken stop)
    {
        _published = null;
        Stop(TimeSpan.Zero, TimeSpan.Zero);
        Task[] work = [.. _owned.Values.Select(partition => partition.Completion), .. _previous.Values];
        Task.WaitAny([Task.WhenAll(work)], stop);
        foreach (var number in _owned.Keys)
        {
            metrics.SetLag(number, null);
        }
    }

    // Half of the memory goes to whoever needs it and half is shared out evenly, so a busy partition cannot shut out the rest.
    private void ApplyBackpressure(OwnedPartition partition, long queued)
    {
        var (backlog, half) = (partition.Backlog, _queueBytes / 2.0);
        var fullness =
            Math.Max((double)backlog.Count / Backlog.MaxMessages, Math.Min(queued, backlog.Bytes * _owned.Count) / half);
        SetPaused(partition, partition.FetchFailedAt is not null || fullness >= (partition.IsPaused ? 0.5 : 1));
    }

    private bool TrySeekBack(OwnedPartition partition)
    {
        try
        {
            if (partition.Backlog.Reached is { } offset)
            {
                consumer.Seek(new(Input(partition), offset));
                _stored.Remove(partition.Number);
            }

            return true;
        }
        catch (KafkaException)
        {
            return false;
        }
    }

    // They serve only to notice input that retention has deleted, so the worker can do without them.
    private Dictionary<int, long?> CommittedOffsets(List<TopicPartition> partitions)
    {
        try
        {
            return (partitions.Count == 0 ? [] : consumer.Committed(partitions, RequestTimeout)).Where(place => place.Offset >= 0)
                .ToDictionary(place => place.Partition.Value, place => (long?)place.Offset.Value);
        }
        catch (KafkaException)
        {
            return [];
        }
    }

    private void SetPaused(OwnedPartition partition, bool paused)
    {
        if (paused != partition.IsPaused)
        {
            Action<IEnumerable<TopicPartition>> change = paused ? consumer.Pause : consumer.Resume;
            change([Input(partition)]);
            partition.IsPaused = paused;
        }
    }

    private void StoreOffset(OwnedPartition partition)
    {
        if (partition.Pipeline.OffsetToCommit is not { } offset || offset == _stored.GetValueOrDefault(partition.Number))
        {
            return;
        }

        try
        {
            consumer.StoreOffset(new TopicPartitionOffset(Input(partition), offset));
            _stored[partition.Number] = offset;
        }
        catch (KafkaException refused) when (refused.Error.Code is ErrorCode.Local_State or ErrorCode.Local_UnknownPartition)
        {
            // The partition is on its way to another worker, which learns from the state what is done.
        }
    }

    private void Publish(bool changed)
    {
        _published = [.. _owned.Values];
        if (changed && !_stopping)
        {
            var numbers = _owned.Count == 0 ? "none" : string.Join(", ", _owned.Keys.Order());
            log.Assigned(settings.Topics.Snapshots, numbers);
        }
    }

    private TopicPartition Input(OwnedPartition partition) => new(settings.Topics.Snapshots, partition.Number);
}
