using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>What the detector makes of a sample with one interval and period.</summary>
/// <param name="Every">The interval.</param>
/// <param name="Period">The cycle, in snapshots.</param>
/// <param name="Snapshots">How many were tried.</param>
/// <param name="Judged">How many of those came after their stream's warm-up.</param>
/// <param name="Alerts">The results that raised an alert of a change.</param>
/// <param name="Notes">What a replay would say of the input.</param>
internal sealed record Trial(Interval Every, int Period, int Snapshots, int Judged, List<Result> Alerts, string[] Notes)
{
    /// <summary>A trial stops here, so that it takes seconds.</summary>
    public const int MostSnapshots = 3000;

    /// <summary>With fewer snapshots judged, a trial without alerts shows little.</summary>
    public const int FewestJudged = 8;

    // More alerts than this are the settings' fault more often than the network's.
    private const int FewestRestlessAlerts = 3, SnapshotsPerAlert = 100;

    // So is any alert while each phase of a cycle has been seen only a few times.
    private const int FewestCycles = 4;

    /// <summary>The trial of a shorter interval, if that was given up for this one.</summary>
    public Trial? Rejected { get; private init; }

    private bool IsRestless => Alerts.Count
        >= (Period > 1 && Snapshots < FewestCycles * Period ? 1 : Math.Max(FewestRestlessAlerts, Judged / SnapshotsPerAlert));

    /// <summary>The first interval, unless it is restless and one of the next two has at most a third of its alerts.</summary>
    public static Trial Best(IEnumerable<Interval> intervals, Func<Interval, Trial> run)
    {
        Trial? best = null;
        foreach (var trial in intervals.Take(3).TakeWhile(_ => best?.IsRestless != false).Select(run))
        {
            if (best is null || trial.IsCalmerThan(best))
            {
                best = trial with { Rejected = best?.Rejected ?? best };
            }
        }

        return best!;
    }

    public static Trial Run(Sample sample, Interval every, TimeRange range, DetectorOptions options, CancellationToken token)
    {
        var (detectors, alerts, snapshots, judged) = (new Dictionary<string, Detector>(), new List<Result>(), 0, 0);
        using var notes = new StringWriter();
        foreach (var snapshot in sample.Cut!(every, range, notes).Take(MostSnapshots))
        {
            // The homogeneity test raises no alerts by default, and would take most of the time.
            var detector = detectors.GetValueOrDefault(snapshot.Stream)
                ?? (detectors[snapshot.Stream] = new(options with { Permutations = 0 }));
            var result = detector.Observe(snapshot, token);
            (snapshots, judged) = (snapshots + 1, judged + (result.Status == StreamStatus.Warming ? 0 : 1));
            alerts.AddRange(result.Alert?.Kind == AlertKind.Change ? [result] : []);
        }

        var lines = notes.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return new(every, options.Period, snapshots, judged, alerts, lines);
    }

    private bool IsCalmerThan(Trial shorter) =>
        Judged >= FewestJudged && (Period > 1 || shorter.Period == 1) && 3 * Alerts.Count <= shorter.Alerts.Count;
}
