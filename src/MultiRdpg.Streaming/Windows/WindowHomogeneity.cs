using MultiRdpg.Fitting;
using MultiRdpg.Inference;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The paper's test of a window, within a work budget that depends on the window's edges and never on the clock.
/// </summary>
internal static class WindowHomogeneity
{
    private const int MostShuffles = 99;
    private const int FewestShuffles = 19;

    // Besag and Clifford's h: once so many shuffles have reached T, p cannot be small.
    private const int StopAfter = 10;

    // The edges that shuffles of whole graphs may move together: this many, or on a larger window as many as it has.
    private const long SmallestBudget = 8_000_000;

    /// <summary>Null if the test is turned off, or the window has one snapshot. The reported T starts from the fit.</summary>
    public static HomogeneityOutcome? Run(
        Window window, Solution fit, int dimension, DetectorOptions options, long seed, CancellationToken cancellationToken)
    {
        if (window.Count < 2 || options.Permutations == 0)
        {
            return null;
        }

        var edges = window.EdgeCount;
        var budget = Math.Max(SmallestBudget, edges);
        var loop = new PermutationLoop(MostShuffles, seed) { StopAfter = StopAfter, CancellationToken = cancellationToken };
        var test = options is { Permutations: null, AlertOn: AlertOn.Change, Exact: false }
            ? Projected(BusiestNodes.Of(window, budget / FewestShuffles), fit, dimension, loop)
            : OnWholeGraphs(window, budget, dimension, options, loop);
        return new(test.Statistic, test.PValue, test.Permutations, Math.Min(window.NodeCount, test.Nodes));
    }

    // Without nodes the test still answers, as it does without edges.
    private static TestResult Projected(BusiestNodes busiest, Solution fit, int dimension, PermutationLoop loop)
    {
        var n = Math.Max(1, busiest.Count);
        return ProjectedTest.Run(busiest.Graphs, n, Math.Min(dimension, n), Array.ConvertAll(fit.Columns, busiest.Among), loop);
    }

    private static TestResult OnWholeGraphs(
        Window window, long budget, int dimension, DetectorOptions options, PermutationLoop loop)
    {
        var needed = options.AlertOn == AlertOn.Homogeneity ? options.PermutationsForLevel : 0;
        var shuffles = options.Permutations
            ?? Math.Max(needed, (int)Math.Clamp(budget / Math.Max(1, window.EdgeCount), FewestShuffles, MostShuffles));
        var stopAfter = options.Permutations is null
            ? Math.Max(StopAfter, needed > 0 ? (int)(options.Level * (shuffles + 1)) + 1 : 0)
            : int.MaxValue;
        loop = loop with { Trials = shuffles, StopAfter = stopAfter };

        var busiest = BusiestNodes.Of(window, options.Permutations is null ? budget / shuffles : long.MaxValue);
        var graphs = new GraphSet(
            busiest.Count > 0 ? busiest.Among(window.Ids) : [""],
            Array.ConvertAll(busiest.Graphs, graph => graph.Pairs.Unpack(graph.Places)));
        var d = Math.Min(dimension, graphs.NodeCount);
        return options.Exact
            ? HomogeneityTest.RunExact(graphs, d, loop)
            : HomogeneityTest.RunSparse(graphs, d, loop, Effort.WindowTest, Effort.WindowShuffle);
    }
}
