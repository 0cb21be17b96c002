using MultiRdpg.Streaming.Findings;

namespace MultiRdpg.Streaming.Calibrations;

/// <summary>
/// Turns any statistic into how rare it is in this stream. The values are kept in their natural order, so drift, churn and bursts
/// are part of what is usual, and a restless stream gets high thresholds by itself. Immutable.
/// </summary>
/// <param name="Tracks">Each statistic's latest values.</param>
/// <param name="Alerts">The findings that went beyond those.</param>
internal sealed record Calibration(IReadOnlyDictionary<TrackKey, Track> Tracks, AlertHistory Alerts)
{
    // A test's statistic is the root of −2 ln p, and has just this tail where the order of the snapshots does not matter.
    private static readonly Tail Exact = new(2 * Math.Log(2), 2);

    public static Calibration Empty { get; } = new(new Dictionary<TrackKey, Track>(), AlertHistory.Empty);

    /// <summary>The surprise from which a finding alerts.</summary>
    public static double Threshold(DetectorOptions options) => Math.Log(options.FalseAlarmEvery);

    /// <summary>
    /// One snapshot's findings with their surprise, the greatest first. Each family of sources has its share of the budget, and
    /// splits it evenly among its sources. The runs and sets of one source overlap so much that they count as one.
    /// Spikes have a budget of their own. A statistic with hardly any values is not scored yet.
    /// </summary>
    public Finding[] Score(IReadOnlyList<Finding> findings)
    {
        var counts = findings.DistinctBy(each => (each.Source, each.IsSpike))
            .CountBy(each => (each.Source.Family, each.IsSpike)).ToDictionary();
        double Share(Finding finding) =>
            Tuning.BudgetShares[(int)finding.Source.Family] / counts[(finding.Source.Family, finding.IsSpike)];
        return [.. findings
            .Where(each => each.Statistic > 0
                && TrackOf(each).Learnt(Math.Min(each.Run, Tuning.Runs[^1])) > Tuning.ShortestBaseline)
            .Select(each => each with { Surprise = TailOf(each).Surprise(each.Statistic) + Math.Log(Share(each)) })
            .OrderByDescending(each => each.Surprise)];
    }

    /// <summary>Learns one snapshot's findings.</summary>
    public Calibration With(IEnumerable<Finding> findings)
    {
        var tracks = new Dictionary<TrackKey, Track>(Tracks);
        foreach (var finding in findings.Where(each => !each.IsMuted))
        {
            tracks[KeyOf(finding)] = TrackOf(finding).With(finding.Statistic);
        }

        return this with { Tracks = tracks };
    }

    /// <summary>As a new stream has it for some sources.</summary>
    public Calibration Without(Func<string, bool> source) =>
        this with { Tracks = Tracks.Where(each => !source(each.Key.Source)).ToDictionary() };

    private static TrackKey KeyOf(Finding finding) => finding.Source.Family == SourceFamily.PermutationTests
        ? new(finding.Source.Name, 0, 0, 1)
        : new(finding.Source.Name, finding.Sign, finding.Run, finding.Units.Length);

    private Track TrackOf(Finding finding) => Tracks.GetValueOrDefault(KeyOf(finding), Track.Empty);

    private Tail TailOf(Finding finding)
    {
        if (finding.Source.Family == SourceFamily.PermutationTests)
        {
            // A short window cannot show drift yet, so a young stream is cautious here too.
            var caution = 1 + Math.Pow((double)Tuning.WarmUp / TrackOf(finding).Values.Length, 2);
            return TrackOf(finding)
                .Fit(Tuning.Runs[^1], Exact with { Scale = caution * Exact.Scale }, Tuning.ExactTestWeight, Exact.Scale);
        }

        // The worst of many units is larger than one alone, by the logarithm of their number.
        var size = finding.Units.Length;
        var prior = new Tail(Tuning.PriorTail * size * Math.Log((double)finding.Candidates / size), Tuning.PriorTail);
        var tail = TrackOf(finding).Fit(finding.Run, prior, priorWeight: 1, Tuning.SmallestTail);
        return tail with { Scale = Math.Max(tail.Scale, Tuning.SmallestTail + (Tuning.TailPerMedian * tail.Median / size)) };
    }
}
