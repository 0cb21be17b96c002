using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Cuts and joins what an events topic holds in memory, by the worker's rules, and writes nothing. It keeps the pairs of all
/// intervals that the slowest partition has not passed. Not thread-safe.
/// </summary>
internal sealed class BacklogCutter : IDisposable
{
    private readonly Grid _grid;
    private readonly EventSorter _sorter;
    private readonly Joiner _joiner;
    private readonly EventsLayout _layout;
    private readonly long _maxFuture;
    private readonly Dictionary<int, Partition> _begun = [];
    private readonly HashSet<int> _ended = [];
    private long _records;

    public BacklogCutter(WorkerSettings settings, int partitions, TimeProvider clock)
    {
        (_grid, _sorter, _maxFuture) = (new(settings.Events!), new(settings), settings.Limits.MaxFuture.Ticks);
        _layout = new(partitions, partitions, 1, StartedAt: clock.GetUtcNow().UtcTicks);
        _joiner = new(JoinRules.Of(settings), saved: null, low: 0, committed: null, uptime: 0);
    }

    /// <summary>Is given each message that a worker would make a dead letter, with its partition.</summary>
    public Action<int, FetchedMessage, Refusal>? OnRefused { get; init; }

    /// <summary>Takes a partition's next message, and gives the snapshots that this closes.</summary>
    /// <exception cref="Decoding.RegistryUnavailableException">Nothing has changed; try again.</exception>
    public IEnumerable<Snapshot> Take(int partition, FetchedMessage message)
    {
        if (!_begun.TryGetValue(partition, out var own))
        {
            // As in the worker, intervals that retention has cut into are left out.
            var clock = new EventClock(_grid, _maxFuture, new() { IsAfterGap = message.Offset > 0 }) { Now = _layout.StartedAt };
            _begun[partition] = own = new(clock, new(_grid.Grace));
        }

        var before = own.Clock.Watermark;
        _sorter.Sort(message, own.Clock, own.Skew, own.Batch);
        var after = own.Clock.Watermark;
        var hasClosed = after != before && _grid.StartOf(after) != _grid.StartOf(before);
        return hasClosed || own.Batch.Bytes >= PartitionCutter.MaxBatchBytes ? Send([partition, .. _ended], after) : [];
    }

    /// <summary>Says that a partition has no more messages, or none at all. It then holds no interval open.</summary>
    public void End(int partition) => _ended.Add(partition);

    /// <summary>The snapshots that are still open, up to the interval that the last events have reached.</summary>
    public IEnumerable<Snapshot> Finish()
    {
        var reached = _begun.Values.Select(partition => partition.Clock)
            .Select(clock => clock.Majority.Count == 1 ? clock.Interval : Math.Max(clock.Reached, clock.Majority.Newest));
        var end = _grid.EndOf(Math.Min(_layout.StartedAt, reached.Append(Grid.None).Max()));
        return Send([.. Enumerable.Range(0, _layout.Partitions)], end);
    }

    public void Dispose() => _sorter.Dispose();

    private List<Snapshot> Send(int[] partitions, long watermark)
    {
        foreach (var partition in partitions)
        {
            var completeFrom = Grid.None;
            if (_begun.TryGetValue(partition, out var own))
            {
                own.Batch.Refused.ForEach(refused => OnRefused?.Invoke(partition, refused.Message, refused.Refusal));
                own.Batch.Pieces(partition, ++_records, int.MaxValue).ToList().ForEach(piece => _joiner.Take(piece, _records, 0));
                (own.Batch, completeFrom) = (new(), own.Clock.After(Grid.None).CompleteFrom);
            }

            _joiner.Take(new Progress(partition, watermark, completeFrom, _layout), _records, uptime: 0);
        }

        var snapshots = new List<Snapshot>();
        while (_joiner.CloseNext() is { } closed)
        {
            snapshots.AddRange(closed.Snapshots);
        }

        return snapshots;
    }

    private sealed record Partition(EventClock Clock, SkewWatch Skew)
    {
        public Batch Batch { get; set; } = new();
    }
}
