using System.Collections.Concurrent;
using Confluent.Kafka;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Holds a stage's place in the consumer group: it learns which partitions are ours, and commits their offsets. It fetches
/// nothing. The stage reads with a consumer of its own, so it can wait for a write without holding up a rebalance.
/// </summary>
internal sealed class Membership : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentDictionary<int, long> _toStore = new();
    private readonly StageStatus _status;
    private volatile int[]? _owned;
    private bool _needsPause;

    public Membership(Clients clients, KafkaSettings kafka, string topic, StageStatus status)
    {
        (Topic, _status) = (topic, status);

        // Without a quicker refresh, a partition that was added would hold all snapshots back for five minutes.
        Dictionary<string, string> overrides = new() { ["topic.metadata.refresh.interval.ms"] = "10000" };
        if (kafka.Client.TryGetValue("group.instance.id", out var instance))
        {
            overrides["group.instance.id"] = $"{instance}-{status.Stage}";
        }

        Consumer = clients.Member(
            builder => builder
                .SetPartitionsAssignedHandler((_, partitions) => Add(partitions))
                .SetPartitionsRevokedHandler((_, partitions) => Remove(partitions))
                .SetPartitionsLostHandler((_, partitions) => Remove(partitions)),
            overrides);
    }

    public string Topic { get; }

    public IConsumer<byte[]?, byte[]?> Consumer { get; }

    /// <summary>A new array whenever it changes. Null until the group has been joined.</summary>
    public int[]? Owned => _owned;

    /// <summary>Has an offset committed soon. Thread-safe.</summary>
    public void Commit(int partition, long offset) => _toStore[partition] = offset;

    /// <summary>
    /// Stays in the group for as long as the work lasts, then commits and leaves. If either fails, both end. The work gets a
    /// thread of its own, and only the calling thread may use <see cref="Consumer"/>.
    /// </summary>
    public void RunBeside(Action? afterPoll, Action<CancellationToken> work, CancellationToken stop)
    {
        using var stopWork = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var working = OwnThread.Run(() => work(stopWork.Token));
        try
        {
            Run(afterPoll, working);
        }
        finally
        {
            stopWork.Cancel();
            while (!working.IsCompleted)
            {
                Thread.Sleep(Tick);
            }
        }

        working.GetAwaiter().GetResult();
    }

    public void Dispose() => Consumer.Dispose();

    private void Run(Action? afterPoll, Task working)
    {
        Consumer.Subscribe(Topic);
        while (!working.IsCompleted)
        {
            Try(Poll);
            afterPoll?.Invoke();
        }

        StoreOffsets();
        Try(Consumer.Close);
    }

    private void Poll()
    {
        Consumer.Consume(Tick);
        if (_needsPause)
        {
            Consumer.Pause(Consumer.Assignment);
            _needsPause = false;
        }

        // With Kafka 4's group protocol, no callback comes for an empty assignment.
        _owned ??= Consumer.HasJoined() ? [] : null;
        StoreOffsets();
    }

    private List<TopicPartitionOffset> Add(List<TopicPartition> partitions)
    {
        _needsPause = true;
        Change([.. (_owned ?? []).Union(partitions.Select(partition => partition.Partition.Value)).Order()]);
        return partitions.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.End));
    }

    private void Remove(List<TopicPartitionOffset> partitions)
    {
        StoreOffsets();
        Change([.. (_owned ?? []).Except(partitions.Select(partition => partition.Partition.Value))]);
    }

    private void Change(int[] owned)
    {
        if (!owned.AsSpan().SequenceEqual(_owned))
        {
            _status.Assigned(Topic, owned);
        }

        _owned = owned;
    }

    private void StoreOffsets()
    {
        foreach (var partition in _toStore.Keys)
        {
            if (_toStore.TryRemove(partition, out var offset) && _owned?.Contains(partition) == true)
            {
                // Without it the next owner repeats a little work, and nothing is lost.
                Try(() => Consumer.StoreOffset(new TopicPartitionOffset(Topic, partition, offset)));
            }
        }
    }

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (KafkaException failure) when (!failure.Error.IsFatal)
        {
            _status.Report(failure);
        }
    }
}
