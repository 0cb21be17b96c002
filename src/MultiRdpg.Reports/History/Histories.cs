using System.Numerics;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>The histories of many streams in one budget of memory: the more streams, the shorter each. Thread-safe.</summary>
/// <param name="longest">The most results kept of one stream.</param>
/// <param name="optionsFor">A stream's settings. A period is suggested only where none is set.</param>
internal sealed class Histories(int longest, Func<string, DetectorOptions> optionsFor)
{
    public const int PointsInAll = 1 << 20;
    public const int Shortest = 64;

    // Other workers' streams are taken on only while the budget has room for their shortest histories.
    private const int MostWithOthers = PointsInAll / Shortest;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, StreamHistory> _streams = new(StringComparer.Ordinal);

    private int Capacity =>
        Math.Clamp(PointsInAll / (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, _streams.Count)), Shortest, longest);

    /// <inheritdoc cref="StreamSummary.IgnoresAge"/>
    public bool IgnoresAge { get; init; }

    /// <param name="result">A stream's next result.</param>
    /// <param name="arrived">When it was computed, by the clock.</param>
    /// <param name="isOwn">False for one that was read from the results topic.</param>
    /// <param name="window">The kept snapshots, with which the chart of a stream that is new here starts.</param>
    /// <param name="worker">The address of the worker that wrote it.</param>
    public void Add(
        Result result, DateTimeOffset arrived = default, bool isOwn = true, IReadOnlyList<Snapshot>? window = null,
        string? worker = null)
    {
        lock (_gate)
        {
            if (!_streams.TryGetValue(result.Stream, out var history) && !isOwn && _streams.Count >= MostWithOthers)
            {
                return;
            }

            var isNewHere = history?.Summary.IsOwn != true;
            history ??= Open(new(result, arrived, isOwn) { IgnoresAge = IgnoresAge });
            history.Add(new(result, arrived, isOwn) { Worker = worker }, Capacity);
            if (isNewHere && window is not null)
            {
                history.Resume(window, Capacity);
            }
        }
    }

    /// <summary>Keeps a stream as another worker's.</summary>
    public void Disown(string stream)
    {
        lock (_gate)
        {
            _streams.GetValueOrDefault(stream)?.Disown();
        }
    }

    public void Forget(Func<StreamSummary, bool> streams)
    {
        lock (_gate)
        {
            _streams.Where(each => streams(each.Value.Summary)).ToList().ForEach(each => _streams.Remove(each.Key));
        }
    }

    public StreamSummary[] Summaries()
    {
        lock (_gate)
        {
            return [.. _streams.Values.Select(history => history.Summary)];
        }
    }

    /// <summary>A copy, oldest first; empty for an unknown stream.</summary>
    public ChartPoint[] Points(string stream)
    {
        lock (_gate)
        {
            return _streams.GetValueOrDefault(stream)?.Points() ?? [];
        }
    }

    public PastFinding[] Findings(string stream)
    {
        lock (_gate)
        {
            return _streams.GetValueOrDefault(stream)?.Findings() ?? [];
        }
    }

    public StreamSummary? Summary(string stream)
    {
        lock (_gate)
        {
            return _streams.GetValueOrDefault(stream)?.Summary;
        }
    }

    private StreamHistory Open(StreamSummary first)
    {
        var (stream, before) = (first.Latest.Stream, Capacity);
        var opened = _streams[stream] = new StreamHistory(first, seekCycle: optionsFor(stream).Period == 1);
        if (Capacity < before)
        {
            foreach (var history in _streams.Values)
            {
                history.Shrink(Capacity);
            }
        }

        return opened;
    }
}
