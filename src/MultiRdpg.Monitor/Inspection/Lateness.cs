using MultiRdpg.Formats.Times;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>
/// How far a sample's events are behind the others of their partition, in ticks, and the grace that suits that.
/// </summary>
internal sealed class Lateness(IEnumerable<SampledEdge> edges)
{
    // As in the worker, the event time is what most recent events have reached, so that a few fast clocks do not move it.
    private const int Recent = 15;

    private static readonly TimeSpan[] Graces =
        [.. "2s 5s 10s 30s 1m 2m 5m 10m 30m 1h 6h 1d".Split(' ').Select(text => Duration.Parse(text)!.Value)];

    private readonly long[] _sorted = [.. edges.GroupBy(edge => edge.Partition).SelectMany(InPartition).Order()];

    /// <summary>How late that share of the events is at most.</summary>
    public long Of(double share) => _sorted[(int)Math.Ceiling(share * (_sorted.Length - 1))];

    public double ShareLaterThan(TimeSpan grace) => (double)_sorted.Count(late => late > grace.Ticks) / _sorted.Length;

    /// <summary>
    /// Twice the lateness of nearly all events. Every alert waits for the grace, so stragglers do not get hours.
    /// </summary>
    public TimeSpan GraceFor(Interval every)
    {
        var (usual, longest) = (EventSettings.DefaultGrace(every), Math.Max(TimeSpan.TicksPerHour, every.Length.Ticks));
        var covering = ((double[])[0.999, 0.99, 0.9])
            .SelectMany(share => Graces.Where(grace => grace.Ticks >= 2 * Of(share) && grace.Ticks <= longest)).FirstOrDefault();
        return covering > usual ? covering : usual;
    }

    // An event's several edges count as one.
    private static IEnumerable<long> InPartition(IEnumerable<SampledEdge> partition)
    {
        var (recent, ordered, count, eventTime) = (new long[Recent], new long[Recent], 0, 0L);
        var (previous, source) = (0L, "");
        foreach (var edge in partition.Where(edge => edge.Time != previous || edge.Source != source))
        {
            (previous, source, recent[count++ % Recent]) = (edge.Time, edge.Source, edge.Time);
            recent.CopyTo(ordered, 0);
            Array.Sort(ordered);
            eventTime = Math.Max(eventTime, ordered[Recent / 2]);
            yield return Math.Max(0, eventTime - edge.Time);
        }
    }
}
