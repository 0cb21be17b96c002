using Confluent.Kafka;
using MultiRdpg.Worker.Logging;

namespace MultiRdpg.Worker.Stages;

/// <summary>The partitions that a stage owns: their pauses, positions and offsets. Only the poll thread calls it.</summary>
/// <param name="consumer">The stage's member of the group.</param>
/// <param name="plan">The stage.</param>
/// <param name="parts">The worker.</param>
/// <param name="start">Starts the work on a partition, given the group's offset and the previous work on it.</param>
internal sealed class Assignment(
    IConsumer<byte[]?, byte[]?> consumer, StagePlan plan, StageParts parts, Func<int, long?, Task?, OwnedPartition> start)
{
    // The queues are measured after this many messages, or this share of their room.
    private const int MeasureEvery = 256;

    private static readonly TimeSpan RetryFetchAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);

    private readonly Dictionary<int, OwnedPartition> _owned = [];
    private readonly Dictionary<int, Task> _previous = [];
    private readonly Dictionary<int, long> _stored = [];
    private volatile OwnedPartition[]? _published;
    private (int Count, long Bytes) _unmeasured;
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

    private long QueuedBytes => _owned.Values.Sum(partition => partition.Inbox.Bytes);

    /// <summary>
    /// Gives where to fetch from: the group's offset, or for now the beginning if the work will choose its own. Not the end,
    /// because a look-up that librdkafka repeats late would then skip messages, and not merely fetch some again.
    /// </summary>
    public List<TopicPartitionOffset> Add(List<TopicPartition> partitions)
    {
        var committed = CommittedOffsets(partitions);
        foreach (var number in partitions.Select(partition => partition.Partition.Value).Where(_ => !_stopping))
        {
            _owned[number] = start(number, committed.GetValueOrDefault(number), _previous.GetValueOrDefault(number));
        }

        Publish(changed: partitions.Count > 0 || _published is null);
        return partitions.ConvertAll(partition => new TopicPartitionOffset(
            partition,
            _owned.GetValueOrDefault(partition.Partition)?.Inbox.IsOpen == true ? Offset.Unset : Offset.Beginning));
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
        if (!_owned.TryGetValue(record.Partition.Value, out var partition))
        {
            return;
        }

        partition.HasPosition = true;
        if (partition.FetchFailedAt is not null || !partition.Inbox.IsOpen)
        {
            return;
        }

        if (record.IsPartitionEOF)
        {
            partition.Inbox.Reach(record.Offset);
        }
        else
        {
            partition.Inbox.Add(record);
            _unmeasured = (_unmeasured.Count + 1, _unmeasured.Bytes + (record.Message.Value?.Length ?? 0));
        }

        partition.Progress.Received(record.Offset, record.IsPartitionEOF);
        if (_unmeasured.Count >= MeasureEvery || _unmeasured.Bytes >= plan.QueueBytes / MeasureEvery)
        {
            ApplyBackpressure();
        }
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
            partition.FetchFailedAt ??= parts.Clock.GetTimestamp();
            if (partition.Inbox is { IsOpen: true, Reached: null })
            {
                // Nothing was received yet, so a position can only be the one after the message that was dropped.
                var first = place?.Offset.Value is >= 0 and var named ? named : consumer.Position(partition.Input).Value - 1;
                if (first >= 0)
                {
                    partition.Inbox.Reach(first);
                }
            }

            // Whatever IsPaused says, since the failure may have come between a resume and the note of it.
            partition.Progress.FetchFailed(cause);
            consumer.Pause([partition.Input]);
            partition.IsPaused = true;
        }
    }

    /// <summary>Stores the offsets, and resumes what has room again. It throws if a partition's work has failed.</summary>
    public void Update()
    {
        foreach (var partition in _owned.Values)
        {
            partition.ThrowIfFailed();
            if (partition is { HasPosition: true, Inbox.WantedOffset: { } wanted })
            {
                Move(partition, wanted);
            }
            else if (partition.FetchFailedAt is { } failedAt && parts.Clock.GetElapsedTime(failedAt) > RetryFetchAfter)
            {
                partition.FetchFailedAt =
                    partition.Inbox.Reached is not { } offset || TrySeek(partition, offset) ? null : parts.Clock.GetTimestamp();
            }

            StoreOffset(partition);
        }

        ApplyBackpressure();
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
    }

    private void Move(OwnedPartition partition, long offset)
    {
        SetPaused(partition, true);
        if (TrySeek(partition, offset))
        {
            partition.FetchFailedAt = null;
            partition.Progress.Moved(offset);
            partition.Inbox.Moved(offset);
        }
    }

    private void ApplyBackpressure()
    {
        _unmeasured = default;
        var queued = QueuedBytes;
        foreach (var partition in _owned.Values)
        {
            if (!partition.IsPaused && !_stopping && Fullness(partition.Inbox, queued) >= 1)
            {
                SpinWait.SpinUntil(() => Fullness(partition.Inbox, queued = QueuedBytes) < 0.75, plan.WaitForRoom);
            }

            var isFull = Fullness(partition.Inbox, queued) >= (partition.IsPaused ? 0.5 : 1);
            SetPaused(partition, isFull || partition is { FetchFailedAt: not null } or { HasPosition: true, Inbox.IsOpen: false });
        }
    }

    // Half of the memory goes to whoever needs it and half is shared out evenly, so a busy partition cannot shut out the rest.
    private double Fullness(IInbox inbox, long queued) =>
        Math.Max((double)inbox.Count / inbox.MaxCount, Math.Min(queued, inbox.Bytes * _owned.Count) / (plan.QueueBytes / 2.0));

    private bool TrySeek(OwnedPartition partition, long offset)
    {
        try
        {
            consumer.Seek(new(partition.Input, offset));
            _stored.Remove(partition.Number);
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
            change([partition.Input]);
            partition.IsPaused = paused;
        }
    }

    private void StoreOffset(OwnedPartition partition)
    {
        if (partition.Inbox.OffsetToCommit is not { } offset || offset == _stored.GetValueOrDefault(partition.Number))
        {
            return;
        }

        try
        {
            consumer.StoreOffset(new TopicPartitionOffset(partition.Input, offset));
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
            parts.Log.Assigned(plan.Topic, numbers);
        }
    }
}
