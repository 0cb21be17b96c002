using MultiRdpg.Sampling;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>
/// Do the newest snapshots differ from the older ones? It permutes whole snapshots, so edges may come together, and it finds
/// changes that are small but last. Where a stream drifts, its p-values are small all the time, and the calibration learns that.
/// </summary>
internal abstract class PermutationTest : ISource
{
    // Enough orderings that p can be a hundredth of the budget.
    private const int OrderingsPerBudget = 100;

    public static IReadOnlyList<PermutationTest> All { get; } = [new VolumeTest(), new ShapeTest()];

    public abstract string Name { get; }

    public SourceFamily Family => SourceFamily.PermutationTests;

    /// <summary>The signal that tells what it found.</summary>
    public abstract Signal ToldBy { get; }

    public virtual bool IsOn(DetectorOptions options) => true;

    public (Finding[] Findings, Forecast Forecast) Scan(Recent recent)
    {
        // The steps of known incidents in the same number are taken out. Needless steps would fit any drift, and hide it.
        double[] edges = [.. recent.Window.Members.Select(snapshot => (double)snapshot.Graph.EdgeCount)];
        int[]? phases = recent.Options is { HoldsCycle: true, Period: > 1 }
            ? [.. edges.Select((_, k) => recent.Cycle.Phase(recent.Index(k)))]
            : null;
        int[] steps = [.. recent.Exclusions.Where(each => each.Of.Network.Contains(ToldBy.Name))
            .SelectMany(each => new[] { each.Onset, each.End }).Select(recent.Index)
            .Where(step => step > 0 && step < edges.Length).Distinct()];
        var (rows, residuals) = (Rows(recent), new Residuals(edges, phases, recent.Rho, steps));
        if (residuals.Count < Tuning.WarmUp)
        {
            return ([], Forecast.None);
        }

        // Rows that are all alike tie in every ordering, so their mid-p is a half. The calibration must learn that too.
        var view = residuals.Of(rows).WithoutOutlier().Centred();
        if (view.SumOfSquares() < 1e-18)
        {
            var tie = new Finding(this, 1, Tuning.ShortestBaseline, [Unit.Network], Statistic(0.5))
            {
                FitOfRun = _ => 0,
                Effect = () => 0,
            };
            return ([tie], Forecast.None);
        }

        var scan = new PermutationScan(view, view.Count / 2);
        var random = SeededRandom.For(recent.Options.Seed, $"{Name}/{recent.Window[^1].Stream}", recent.Sequence);
        var p = scan.PValue((OrderingsPerBudget * recent.Options.FalseAlarmEvery) - 1, random);
        var (before, moved) = Means(recent, rows, scan.Run);
        var finding = new Finding(
            this, moved is [< 0] && ToldBy.Watches == Moves.Both ? -1 : 1, scan.Run, [Unit.Network], Statistic(p))
        {
            FitOfRun = run => Math.Sqrt(Math.Max(0, scan.Scores.ElementAtOrDefault(run))),
            Effect = () => Effect(before, moved),
            IsWithinDrift = p < Tuning.DriftLevel && Drifts(view, scan.Run, random),
        };
        return ([finding], Forecast.None);
    }

    /// <summary>What the test sees of each snapshot, oldest first.</summary>
    protected abstract double[][] Rows(Recent recent);

    /// <summary>The size of a difference, from the mean row before it and how far that moved.</summary>
    protected abstract double Effect(double[] before, double[] moved);

    private static float Statistic(double p) => (float)Math.Sqrt(-2 * Math.Log(p));

    /// <summary>Whether the oldest snapshots differ from the others before the run.</summary>
    private static bool Drifts(Gram view, int run, SeededRandom random)
    {
        var count = view.Count - run;
        var older = Gram.Of(count, (i, j) => view[count - 1 - i, count - 1 - j]).Centred();
        return count >= Tuning.WarmUp && older.SumOfSquares() > 1e-9 * view.SumOfSquares()
            && new PermutationScan(older, count / 2)
                .PValue((int)(OrderingsPerBudget / Tuning.DriftLevel), random) < Tuning.DriftLevel;
    }

    /// <summary>Each snapshot of the run is set against those of its own phase, if there are any.</summary>
    private static (double[] Before, double[] Moved) Means(Recent recent, double[][] rows, int run)
    {
        double[] before = new double[rows[0].Length], moved = new double[rows[0].Length];
        int[] all = [.. Enumerable.Range(run, rows.Length - run)];
        int[] Some(int[] ages, Predicate<int> holds) => Array.FindAll(ages, holds) is { Length: > 0 } some ? some : ages;
        all = Some(all, age => !recent.Exclusions.Any(each => each.Excludes(age)));
        for (var age = 0; age < run; age++)
        {
            var peers = Some(all, other => recent.Cycle.Phase(other) == recent.Cycle.Phase(age));
            Array.ForEach(peers, peer => Dense.AddTo(before, rows[recent.Index(peer)], 1.0 / run / peers.Length));
            Dense.AddTo(moved, rows[recent.Index(age)], 1.0 / run);
        }

        Dense.AddTo(moved, before, -1);
        return (before, moved);
    }
}

/// <summary>
/// The test of how many edges there are. A cycle that the window cannot hold is left to the signal of the edges.
/// </summary>
internal sealed class VolumeTest : PermutationTest
{
    public override string Name => "volume";

    public override Signal ToldBy => AllSignals.Edges;

    public override bool IsOn(DetectorOptions options) => options.HoldsCycle;

    // Logarithms, so that a fall weighs like a rise; with a floor, so that an empty snapshot is not infinitely far.
    protected override double[][] Rows(Recent recent)
    {
        var floor = 1 + (Tuning.Floor * recent.Window.EdgeCount / recent.Window.Count);
        return [.. recent.Window.Members.Select(each => new[] { Math.Log(each.Graph.EdgeCount + floor) })];
    }

    protected override double Effect(double[] before, double[] moved) => Math.Abs(Math.Exp(moved[0]) - 1);
}

/// <summary>The test of the paper's model: the direction of each snapshot's Λ.</summary>
internal sealed class ShapeTest : PermutationTest
{
    public override string Name => "shape";

    public override Signal ToldBy => AllSignals.Model;

    protected override double[][] Rows(Recent recent) => ModelSignal.Directions(recent, ModelSignal.Columns(recent));

    protected override double Effect(double[] before, double[] moved) =>
        Math.Sqrt(Dense.Dot(moved, moved) / Math.Max(Dense.Dot(before, before), Dense.Dot(moved, moved) + 1e-12));
}
