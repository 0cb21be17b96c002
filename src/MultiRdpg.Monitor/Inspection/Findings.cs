using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>What a sample of events shows, and the intervals and periods that suit it. Times and lengths are ticks.</summary>
internal sealed class Findings
{
    /// <summary>With fewer events in a snapshot, chance hides all but the largest changes.</summary>
    public const int FewestEvents = 20;

    // A snapshot should have enough events for its usual pairs to show, and a file enough snapshots to fill a window.
    private const int UsualEvents = 50, UsualSnapshotsInFile = 32;
    private const long Week = 7 * TimeSpan.TicksPerDay;

    private static readonly Interval[] Intervals =
        Array.ConvertAll(["1s", "10s", "1m", "5m", "15m", "1h", "6h", "1d", "7d", "1mo", "1y"], Interval.Parse);

    private readonly long[] _times;

    /// <param name="sample">It has at least one edge.</param>
    /// <param name="zone">Null for UTC.</param>
    public Findings(Sample sample, TimeZoneInfo? zone)
    {
        var times = sample.Edges.Select(edge => edge.Time).Order().ToArray();
        var complete = times.SkipWhile(time => time < sample.CompleteFrom).ToArray() is { Length: > 1 } kept ? kept : times;
        _times = WithoutStrays(complete);
        Strays = complete.Length - _times.Length;
        Lateness = new(sample.Edges);
        Cycles = Cycles.Of(_times, zone);
        Streams = sample.Edges.DistinctBy(edge => edge.Stream).Count();
        StreamsOfOneEvent = sample.Edges.DistinctBy(edge => (edge.Stream, edge.Time)).CountBy(edge => edge.Stream)
            .Count(stream => stream.Value == 1);
        Nodes = sample.Edges.SelectMany(edge => new[] { (edge.Stream, edge.Source), (edge.Stream, edge.Target) }).Distinct()
            .Count();
    }

    public long First => _times[0];

    public long Last => _times[^1];

    /// <summary>
    /// How many times lie far outside the others, and are not between <see cref="First"/> and <see cref="Last"/>.
    /// </summary>
    public int Strays { get; }

    public int Streams { get; }

    public int StreamsOfOneEvent { get; }

    public int Nodes { get; }

    public Lateness Lateness { get; }

    public Cycles Cycles { get; }

    /// <summary>Null if all events have the same time.</summary>
    public double? PerSecond => Last > First ? (_times.Length - 1) / TimeSpan.FromTicks(Last - First).TotalSeconds : null;

    /// <summary>The events in one stream's snapshot.</summary>
    public double EventsIn(Interval every) => _times.Length / Math.Max(1, SnapshotsOf(every)) / Streams;

    /// <summary>The cycle in snapshots; 1 if there is none, or if it is no whole number of them.</summary>
    public int PeriodOf(Interval every)
    {
        return (Cycles.Weekly == true ? In(Week) : null) ?? (Cycles.Daily == true ? In(TimeSpan.TicksPerDay) : null) ?? 1;

        int? In(long cycle) =>
            Math.DivRem(cycle, every.Length.Ticks) is ( <= DetectorOptions.LongestPeriod and var period, 0) ? (int)period : null;
    }

    /// <summary>The interval that suits the sample best, and then the longer ones.</summary>
    /// <param name="isLive">Whether more events will come.</param>
    public IEnumerable<Interval> IntervalsToTry(bool isLive)
    {
        var resolution = _times.Zip(_times.Skip(1), (one, next) => next - one).Where(gap => gap > 0).DefaultIfEmpty().Min();
        var shortest = Math.Max(resolution, Cycles.Weekly == true ? Week / DetectorOptions.LongestPeriod : 0);
        var usable = Intervals.Where(interval => interval.Length.Ticks >= shortest).DefaultIfEmpty(Intervals[^1]).ToList();
        var wanted = (double)Math.Max(UsualEvents * Streams, Nodes) * (Last - First) / _times.Length;
        var best = usable.FindIndex(interval => interval.Length.Ticks >= wanted) is >= 0 and var found ? found : usable.Count - 1;
        while (!isLive && best > 0 && SnapshotsOf(usable[best]) < UsualSnapshotsInFile
            && EventsIn(usable[best - 1]) >= FewestEvents)
        {
            best--;
        }

        return usable.Skip(best);
    }

    // A date of 1970 or 2099 must stretch nothing.
    private static long[] WithoutStrays(long[] times)
    {
        var outer = times.Length < 20 ? 0 : Math.Max(1, times.Length / 200);
        var (first, last) = (times[outer], times[^(outer + 1)]);
        var reach = Math.Max(last - first, TimeSpan.TicksPerSecond) / 2;
        return Array.FindAll(times, time => time >= first - reach && time <= last + reach);
    }

    private double SnapshotsOf(Interval every) => (double)(Last - First) / every.Length.Ticks;
}
