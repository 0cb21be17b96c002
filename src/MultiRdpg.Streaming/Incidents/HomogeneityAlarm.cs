using MultiRdpg.Fitting;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Permutations;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>
/// Alerts from the paper's test. A lasting difference rejects window after window, and only the first of those alerts.
/// </summary>
internal static class HomogeneityAlarm
{
    /// <summary>
    /// The test would reject while the window holds a graph from before the onset, so an alert keeps only so many.
    /// </summary>
    public const int SnapshotsKept = 8;

    // A window that is short, or only just passes, does not show that the difference is over.
    private const int ConvincingWindow = 4;
    private const double ConvincingPValue = 0.1;

    /// <summary>Whether the alarm, which was or was not raised before, is raised after this test.</summary>
    public static bool IsRaised(bool before, HomogeneityOutcome? test, int window, DetectorOptions options) =>
        options.AlertOn == AlertOn.Homogeneity && (test is null ? before : test.PValue <= options.Level * (1 + 1e-9)
            || (before && (window < Math.Min(options.Window, ConvincingWindow) || test.PValue <= ConvincingPValue)));

    /// <summary>The test says nothing of what changed, so the signals that show most tell that, if any can.</summary>
    public static Alert Alert(Scan scan)
    {
        var run = Run(scan.Recent.Fit);
        var showing = scan.Strongest(spikes: run == 1).Where(finding => !finding.IsMuted && scan.Reaches(finding))
            .Select(finding => ConfirmedFinding.Of(finding, run, scan)).OfType<ConfirmedFinding>().ToArray();
        var alert = showing.Length > 0
            ? Explanation.Of(new(scan, showing), AlertKind.Change)
            : Explanation.OfDifference(
                Periods.Compare(scan.Recent, run, Unit.Network, Past.Latest) ?? new(scan.Recent, [run], run));
        var score = AlertHistory.Score(1 / scan.Recent.Options.Level);
        return alert with { Impact = Impact.Major, MajorUpTo = double.PositiveInfinity, Score = score };
    }

    /// <summary>The test gives no date, so the onset is where the rows of Λ part best.</summary>
    public static int Run(Solution fit)
    {
        var (count, rows) = (fit.Lambda.Length, Gram.Of(fit.Lambda).Centred());
        return Enumerable.Range(1, count - 1).MaxBy(m =>
            (from i in Enumerable.Range(count - m, m) from j in Enumerable.Range(count - m, m) select rows[i, j])
                .Sum() / (m * (count - m)));
    }
}
