using MultiRdpg.Fitting;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Changes;

/// <summary>The best case for a change.</summary>
/// <param name="PValue">Allows for all the ways in which the test looked.</param>
/// <param name="Effect">The size of the difference, relative to the network before.</param>
/// <param name="Run">The snapshots from the onset to the newest, both counted.</param>
/// <param name="ByVolume">Whether the amount of traffic is what differs most clearly.</param>
/// <param name="Jump">Set if the graph changed at once.</param>
internal sealed record Evidence(double PValue, double Effect, int Run, bool ByVolume = false, Jump? Jump = null)
{
    public bool Alerts(DetectorOptions options) => PValue <= 1.0 / options.FalseAlarmEvery && Effect >= options.MinEffect && Effect > 0;
}

/// <summary>Do the newest snapshots differ from the older ones? It permutes whole snapshots, so edges may come together.</summary>
internal static class ChangeTest
{
    public const int SmallestWindow = 16;
    private const int FewestRows = 8;

    // The shares of the false-alarm budget.
    private const double JumpShare = 0.1;

    /// <summary>Null while the stream is warming up.</summary>
    public static Evidence? Run(Window window, History history, Solution fit, DetectorOptions options, SeededRandom random, CancellationToken cancellationToken)
    {
        var rho = Persistence.Of(history);
        if (window.Count < SmallestWindow || Residuals.Count(history.Count, options.Period, rho) < FewestRows)
        {
            return null;
        }

        var shift = Shift(window, history, fit, rho, options, random, cancellationToken);
        if (JumpTest.Run(history, window.Count - 1, options.Period) is not { } jump)
        {
            return shift;
        }

        var sudden = new Evidence(Math.Min(1, jump.PValue / JumpShare), jump.Effect, jump.Run, Math.Abs(jump.Gained - jump.Lost) > Math.Min(jump.Gained, jump.Lost), jump);
        return sudden.Alerts(options) || (!shift.Alerts(options) && sudden.PValue < shift.PValue && sudden.Effect >= options.MinEffect) ? sudden : shift;
    }

    private static Evidence Shift(
        Window window, History history, Solution fit, double rho, DetectorOptions options, SeededRandom random, CancellationToken cancellationToken)
    {
        var period = options.Period;
        var degrees = Enumerable.Range(0, window.Count).Select(window.Degrees).ToArray();
        var lambda = Views.Weights(fit, degrees, rho);
        var edges = history.Entries.Select(entry => (double)entry.Edges).ToArray();
        Gram Prepared(Gram view) => Residuals.Of(view, edges[^view.Count..], period, rho).WithoutSpike();

        // A cycle too long for the window leaves only the edge counts, which the history keeps for longer.
        var whole = Residuals.Count(options.Window, period, 1) >= SmallestWindow - 1 || Residuals.Count(options.Window, period, 1) >= period;
        var volume = Views.Volume(whole ? edges[^window.Count..] : edges);
        List<(Gram View, double Lead)> views = [(Prepared(Gram.Of(volume.Length, (i, j) => volume[i] * volume[j])).Centred(), 0.3)];
        var activity = false;
        if (whole)
        {
            views.Add((Prepared(Views.Shape(lambda)).Centred(), 0));
            if (Prepared(Views.Activity(degrees)) is var nodes && !Views.Drifts(nodes))
            {
                views.Add((nodes.WithoutDiagonal(), 0));
                activity = true;
            }
        }

        // A change during the warm-up has most of the window after it by the time that it can be tested.
        var rows = views[0].View.Count;
        var longest = Math.Min(window.Count - 1, history.Count <= Math.Max(options.Window, 2 * SmallestWindow) ? rows - PermutationScan.ShortestRun : rows / 2);
        views.RemoveAll(view => view.View.Traces().Second < 1e-18);
        var (p, run, best) = views.Count == 0 ? (1, PermutationScan.ShortestRun, 0)
            : new PermutationScan(views, longest).Test((40 * options.FalseAlarmEvery) - 1, random, cancellationToken);
        var split = Split.Of(window.Count, run, period);
        var effect = whole ? split.Effect(lambda) : Split.Of(edges.Length, run, period).Effect(Array.ConvertAll(edges, count => new[] { count }));
        if (activity && best == views.Count - 1)
        {
            effect = Math.Max(effect, split.Effect(degrees));
        }

        return new(Math.Min(1, p / 0.7), effect, run, ByVolume: best == 0);
    }
}
