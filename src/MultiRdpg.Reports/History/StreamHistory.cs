using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Reports.History;

/// <summary>A finding that raised nothing, and the time of its snapshot.</summary>
internal sealed record PastFinding(DateTimeOffset Time, SuppressedFinding Finding);

/// <summary>The newest results of one stream. Not thread-safe.</summary>
internal sealed class StreamHistory(StreamSummary first, bool seekCycle)
{
    private const int MostFindings = 50, ResultsForEachFinding = 32, StepsForInterval = 5;

    private readonly Queue<PastFinding> _findings = new();
    private readonly Queue<TimeSpan> _steps = new();
    private Queue<ChartPoint> _points = new();
    private long _lastTicks;
    private int _sinceCycleSearch;

    public StreamSummary Summary { get; private set; } = first;

    public ChartPoint[] Points() => [.. _points];

    public PastFinding[] Findings() => [.. _findings];

    /// <summary>Puts the stored snapshots that are older than all known results before them.</summary>
    public void Resume(IReadOnlyList<Snapshot> window, int capacity)
    {
        var oldest = _points.Count > 0 ? _points.Peek().Time : DateTimeOffset.MaxValue;
        _points = new(window.Where(snapshot => snapshot.Time < oldest).Select(ChartPoint.Of).Concat(_points).TakeLast(capacity));
        if (Summary.Interval is null && window is [.., var before, var last])
        {
            Summary = Summary with { Interval = last.Time - before.Time };
        }
    }

    /// <summary>Takes the next result, and keeps <paramref name="capacity"/> of them. A duplicate is ignored.</summary>
    public void Add(StreamSummary next, int capacity)
    {
        var (result, arrived, isOwn) = next;
        if (_points.Count > 0 && result.Time.UtcTicks <= _lastTicks)
        {
            Summary = Summary with { IsOwn = Summary.IsOwn || isOwn };
            return;
        }

        if (_points.Count > 0)
        {
            Append(_steps, TimeSpan.FromTicks(result.Time.UtcTicks - _lastTicks), StepsForInterval);
        }

        _lastTicks = result.Time.UtcTicks;
        Append(_points, ChartPoint.Of(result), capacity);
        foreach (var finding in result.Suppressed)
        {
            Append(_findings, new(result.Time, finding), Math.Min(MostFindings, capacity / ResultsForEachFinding));
        }

        Summary = Summary with
        {
            Latest = result with
            {
                Alert = null,
                Spike = null,
                Suppressed = [],
                OpenIncidents = [],
                Communities = result.Communities is { } communities ? communities with { Flows = [] } : null,
            },
            Arrived = arrived,
            Worker = next.Worker ?? Summary.Worker,
            IsOwn = Summary.IsOwn || isOwn,
            Interval = _steps.Count == 0 ? null : _steps.Order().ElementAt((_steps.Count - 1) / 2),
            Changes = Summary.Changes + (result.Alert is { Kind: AlertKind.Change } ? 1 : 0),
            Cycle = Cycle(),
        };
    }

    public void Disown() => Summary = Summary with { IsOwn = false, Cycle = null };

    public void Shrink(int capacity)
    {
        while (_points.Count > capacity)
        {
            _points.Dequeue();
        }

        _points.TrimExcess(Math.Min(capacity, _points.Capacity));
    }

    // The oldest goes first, or the queue would double its capacity for one item.
    private static void Append<T>(Queue<T> queue, T item, int capacity)
    {
        while (queue.Count >= capacity)
        {
            queue.Dequeue();
        }

        queue.Enqueue(item);
    }

    // The search costs more as the history grows, so it is repeated less often. Another worker's stream may have a period set.
    private int? Cycle()
    {
        if (!seekCycle || !Summary.IsOwn || ++_sinceCycleSearch <= _points.Count / 8)
        {
            return Summary.Cycle;
        }

        _sinceCycleSearch = 0;
        return CycleHint.Find(_points.Select(point => point.Edges));
    }
}
