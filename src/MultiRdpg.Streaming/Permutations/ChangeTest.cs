using MultiRdpg.Fitting;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>The best case that the permutation test can make for a change of the whole network.</summary>
/// <param name="PValue">Allows for all the ways in which the test looked, and for its share of the budget.</param>
/// <param name="Effect">The size of the difference, relative to the network before.</param>
/// <param name="Run">The snapshots from the onset to the newest, both counted.</param>
/// <param name="ByVolume">Whether the number of edges is what differs most clearly.</param>
internal sealed record Shift(double PValue, double Effect, int Run, bool ByVolume = false);

/// <summary>
/// Do the newest snapshots differ from the older ones? It permutes whole snapshots, so edges may come together. The steps
/// of known incidents are taken out first, so the test goes on without a pause.
/// </summary>
internal sealed class ChangeTest
{
    private const int FewestRows = 8;

    // Enough orderings that about thirty reach a statistic that only just alerts.
    private const int OrderingsPerBudget = 40;

    private readonly Recent _recent;
    private readonly bool _settled;

    // Oldest first. Only for a cycle that the window cannot hold twice: there the volume is set against its signal's forecast.
    private readonly double[]? _volumeErrors;
    private readonly (View Kind, Gram Rows)[] _views;

    public ChangeTest(Recent recent, IReadOnlyList<Drift> earlier)
    {
        (_recent, _settled) = (recent, Persistence.IsSettled(recent.Window));
        var rho = Persistence.Of(recent.Window);
        Model = Views.WithoutNoise(recent.Fit, recent.Window, rho);
        var errors = recent.Options.HoldsCycle ? null : AllSignals.Edges.Errors(recent, run: 1, recent.Window.Count);

        // Until most snapshots have a forecast, the few that do would stand out for that alone.
        var forecast = errors?.Count(double.IsFinite) >= recent.Window.Count * 3 / 4;
        _volumeErrors = errors?.Select(error => forecast && double.IsFinite(error) ? error : 0).Reverse().ToArray();
        var edges = recent.Window.Members.Select(snapshot => (double)snapshot.Graph.EdgeCount).ToArray();
        var (shape, activity) = (Views.Shape(Model.Lambda), Views.Activity(recent));
        int[] steps = [.. recent.Restarts.SelectMany(restart => new[] { restart.Onset, restart.End }).Select(recent.Index)
            .Where(step => step > 0 && step < edges.Length).Distinct()];
        _views = Look(edges, shape, activity, rho, steps);

        // Drift, too, can be fitted by steps. So it is also measured with them left in, and then counts up to a bound that one
        // true step does not hold for long.
        var withSteps = steps.Length > 0 ? Look(edges, shape, activity, rho, []) : [];
        Drifts = [.. earlier];
        foreach (var (kind, rows) in _views.Append((View.Edges, Drift.SharedEdges(recent.Window))))
        {
            var atLeast = withSteps.Where(view => view.Kind == kind)
                .Select(view => Math.Min(Tuning.StepDrift, Drift.Of(view.Rows)));
            Drifts[(int)kind] = Drifts[(int)kind].With(atLeast.Append(Drift.Of(rows)).Max(), rows.Count);
        }
    }

    /// <summary>The part of the fit that the test trusts.</summary>
    public Solution Model { get; }

    /// <summary>Of each <see cref="View"/>, with this snapshot added.</summary>
    public Drift[] Drifts { get; }

    /// <summary>
    /// Whether neighbouring snapshots are more alike than others. In a settled graph they share edges only because edges last,
    /// which says nothing of who is away or busy; so there it does not hold for the signals of nodes' edges.
    /// </summary>
    public bool OrderMatters(ISignal signal) => Drifts[(int)View.Volume].Matters
        || (Drifts[(int)View.Edges].Matters && !(_settled && signal.CountsEdges));

    /// <summary>Where edges drift, so does the nodes' activity, and it is left to the signals.</summary>
    public Shift Run(SeededRandom random, CancellationToken cancellationToken) => Test(
        Array.FindAll(_views, view =>
            Handicap(view.Kind) < Tuning.LargestHandicap && !(view.Kind == View.Activity && _recent.EdgesDrift)),
        random, cancellationToken);

    private Shift Test((View Kind, Gram Rows)[] views, SeededRandom random, CancellationToken cancellationToken)
    {
        if (views.Length == 0)
        {
            return new(1, 0, PermutationScan.ShortestRun);
        }

        var scan = new PermutationScan(
            [.. views.Select(view => (view.Rows, view.Kind == View.Volume ? Tuning.VolumeHeadStart : 0.0, Handicap(view.Kind)))],
            views[0].Rows.Count / 2);
        var (p, run, clearest) = scan.Test((OrderingsPerBudget * _recent.Options.FalseAlarmEvery) - 1, random, cancellationToken);
        var shift = new Shift(
            Math.Min(1, p / Tuning.PermutationShare), Effect(views[clearest].Kind, run), run,
                views[clearest].Kind == View.Volume);

        // Nodes that come and go move the shape a little all the time.
        var usual = Tuning.EffectPerDrift * Math.Max(Drifts[(int)View.Shape].Proven, Drifts[(int)View.Activity].Proven);
        return views[clearest].Kind == View.Shape && shift.Effect < usual
            ? Test(Array.FindAll(views, view => view.Kind != View.Shape), random, cancellationToken)
            : shift;
    }

    private double Effect(View view, int run)
    {
        if (view == View.Volume && _volumeErrors is not null)
        {
            return Math.Abs(
                Math.Exp(AllSignals.Edges.Errors(_recent, run, run).Where(double.IsFinite).DefaultIfEmpty().Average()) - 1);
        }

        var split = Split.Of(_recent, run, _recent.IsBeforeAnOnset);
        return Math.Max(split.Effect(k => Model.Lambda[k]), view == View.Activity ? split.Effect(_recent.Window.Degrees) : 0);
    }

    /// <summary>
    /// In a view that drifts, the newest snapshots always differ from the rest, and that is no news. So its evidence is lowered,
    /// by so many standard deviations.
    /// </summary>
    private double Handicap(View view) =>
        (view == View.Shape ? Tuning.ShapeDriftCost : Tuning.DriftCost) * Drifts[(int)view].Proven;

    /// <summary>The views in which the rows differ at all.</summary>
    private (View Kind, Gram Rows)[] Look(double[] edges, Gram shape, Gram activity, double rho, int[] steps)
    {
        // In the shape and the activity, a cycle that the window cannot hold shows as drift.
        int[]? phases = _recent.Options is { HoldsCycle: true, Period: > 1 }
            ? [.. edges.Select((_, k) => _recent.Cycle.Phase(_recent.Index(k)))]
            : null;
        var residuals = new Residuals(edges, phases, rho, steps);
        if (residuals.Count < FewestRows)
        {
            return [];
        }

        // Counts in the quiet part of a cycle are noisier, by the root of their size.
        var volume = _volumeErrors is null
            ? residuals.Of(Views.Volume(edges))
            : Gram.Of([.. _volumeErrors.Select((error, k) => new[] { error * Math.Sqrt((1 + edges[k]) / Math.Exp(error)) })
                .TakeLast(residuals.Count)]);
        (View Kind, Gram Rows)[] views =
        [
            (View.Volume, volume.WithoutOutlier().Centred()),
            (View.Shape, residuals.Of(shape).WithoutOutlier().Centred()),
            (View.Activity, residuals.Of(activity).WithoutOutlier().WithoutDiagonal()),
        ];
        return Array.FindAll(views, view => view.Rows.Traces().Second > 1e-18);
    }
}
