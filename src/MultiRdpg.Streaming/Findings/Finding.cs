using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Findings;

/// <summary>The groups of sources that share the false-alarm budget, in the order of <see cref="Tuning.BudgetShares"/>.</summary>
internal enum SourceFamily
{
    PermutationTests,
    Network,
    Nodes,
    Communities,
}

/// <summary>A signal or a permutation test. It knows nothing of other sources, of thresholds or of incidents.</summary>
internal interface ISource
{
    /// <summary>It stands in alerts, and is the key of the source's stored state, so it must not change.</summary>
    string Name { get; }

    SourceFamily Family { get; }

    bool IsOn(DetectorOptions options);

    /// <summary>
    /// One finding for each statistic that the snapshots allow, however unremarkable, and the forecast behind them.
    /// </summary>
    (Finding[] Findings, Forecast Forecast) Scan(Recent recent);
}

/// <summary>The units that stand out most in one source, over one run of the newest snapshots.</summary>
/// <param name="Source">The source.</param>
/// <param name="Sign">1 for a rise, −1 for a fall.</param>
/// <param name="Run">The snapshots, counted from the newest. With 1 the finding is a spike.</param>
/// <param name="Units">The worst first. Several nodes are a set of nodes.</param>
/// <param name="Statistic">In standard deviations of the source's own model; 0 or more.</param>
internal sealed record Finding(ISource Source, int Sign, int Run, Unit[] Units, float Statistic)
{
    /// <summary>How many units they are the worst of.</summary>
    public int Candidates { get; init; } = 1;

    /// <summary>How well a run of some length shows it, on any scale.</summary>
    public required Func<int, double> FitOfRun { get; init; }

    /// <summary>How far the units moved, relative to where they were.</summary>
    public required Func<double> Effect { get; init; }

    /// <summary>A muted finding raises nothing, and teaches the calibration nothing.</summary>
    public bool IsMuted { get; init; }

    /// <summary>Whether the snapshots before the run differ among themselves too, so that a test's finding is no news.</summary>
    public bool IsWithinDrift { get; init; }

    /// <summary>−ln of <see cref="PValue"/>, which the calibration sets.</summary>
    public double Surprise { get; init; }

    /// <summary>The chance that the stream's usual behaviour gives a finding as rare, in any source.</summary>
    public double PValue => Math.Clamp(Math.Exp(-Surprise), 1e-12, 1);

    public bool IsSpike => Run == 1;

    /// <summary>The run that shows it best, and all that do so nearly as well.</summary>
    public Onset Date(Recent recent)
    {
        var fits = (IsSpike ? [] : Enumerable.Range(2, Math.Max(Run, Tuning.LongestOnset) - 1))
            .Where(run => run < recent.Window.Count).Select(run => (Run: run, Fit: FitOfRun(run))).ToArray();
        var best = fits.DefaultIfEmpty((Run, Fit: 0)).MaxBy(fit => fit.Fit);
        return best.Fit <= 0
            ? new(Run, [Run])
            : new(best.Run, [.. fits.Where(fit => fit.Fit >= Tuning.PlausibleOnset * best.Fit).Select(fit => fit.Run)]);
    }
}

/// <summary>When a finding began, as the snapshots from then to the newest.</summary>
/// <param name="Run">The best estimate.</param>
/// <param name="PlausibleRuns">Those that fit nearly as well.</param>
internal sealed record Onset(int Run, int[] PlausibleRuns)
{
    /// <summary>A change may begin inside a snapshot, so one more or less is the same.</summary>
    public bool Fits(long run) => Math.Abs(run - Run) <= 1 || PlausibleRuns.Any(plausible => plausible == run);
}
