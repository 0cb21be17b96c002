using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Inference;
using MultiRdpg.Spectra.Kernels;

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

    // The edges that all of a snapshot's shuffles may move together: this many, or on a larger window as many as it has.
    private const long SmallestBudget = 8_000_000;

    /// <summary>Null if the test is turned off, or the window has one snapshot.</summary>
    public static HomogeneityOutcome? Run(
        Window window, int dimension, DetectorOptions options, long seed, CancellationToken cancellationToken)
    {
        if (window.Count < 2 || options.Permutations == 0)
        {
            return null;
        }

        var edges = window.Snapshots.Sum(snapshot => (long)snapshot.Graph.EdgeCount);
        var budget = Math.Max(SmallestBudget, edges);
        var needed = options.AlertOn == AlertOn.Homogeneity ? options.PermutationsForLevel : 0;
        var shuffles = options.Permutations
            ?? Math.Max(needed, (int)Math.Clamp(budget / Math.Max(1, edges), FewestShuffles, MostShuffles));
        var graphs = Busiest(window, options.Permutations is null ? budget / shuffles : edges);

        var stopAfter = options.Permutations is null
            ? Math.Max(StopAfter, needed > 0 ? (int)(options.Level * (shuffles + 1)) + 1 : 0)
            : int.MaxValue;
        var loop = new PermutationLoop(shuffles, seed) { StopAfter = stopAfter, CancellationToken = cancellationToken };
        var d = Math.Min(dimension, graphs.NodeCount);
        var test = options.Exact
            ? HomogeneityTest.RunExact(graphs, d, loop)
            : HomogeneityTest.RunSparse(graphs, d, loop, Effort.WindowTest, Effort.WindowShuffle);
        return new(test.Statistic, test.PValue, test.Permutations, Math.Min(window.NodeCount, graphs.NodeCount));
    }

    /// <summary>
    /// The graphs on as many of the busiest nodes as have at most so many edges among them. No shuffle alters a node's
    /// total over the window, so p stays exact.
    /// </summary>
    private static GraphSet Busiest(Window window, long mostEdges)
    {
        var graphs = Enumerable.Range(0, window.Count).Select(k => (window[k].Graph.Pairs, Places: window.Places(k))).ToArray();
        if (graphs.Sum(graph => (long)graph.Pairs.Length) <= mostEdges)
        {
            // Without nodes the test still answers, as it does without edges.
            return new(window.NodeCount > 0 ? window.Ids : [""],
                Array.ConvertAll(graphs, graph => Pair.Renumber(graph.Pairs, graph.Places)));
        }

        var ranks = Ranks(window);
        var joining = new long[window.NodeCount];
        foreach (var (pairs, places) in graphs)
        {
            var own = Array.ConvertAll(places, place => ranks[place]);
            foreach (var pair in pairs)
            {
                joining[Math.Max(own[Pair.Low(pair)], own[Pair.High(pair)])]++;
            }
        }

        var (count, room, next) = (1, mostEdges - joining[0], 0);
        while (count < joining.Length && (room -= joining[count]) >= 0)
        {
            count++;
        }

        var kept = Array.ConvertAll(ranks, rank => rank < count ? next++ : -1);
        return new(
            [.. window.Ids.Where((_, node) => kept[node] >= 0)],
            Array.ConvertAll(graphs, graph => Among(graph.Pairs, Array.ConvertAll(graph.Places, place => kept[place]))));
    }

    private static int[] Ranks(Window window)
    {
        var totals = new double[window.NodeCount];
        for (var k = 0; k < window.Count; k++)
        {
            Dense.AddTo(totals, window.Degrees(k), 1);
        }

        var ranks = new int[totals.Length];
        foreach (var (rank, node) in Enumerable.Range(0, totals.Length).OrderByDescending(node => totals[node]).Index())
        {
            ranks[node] = rank;
        }

        return ranks;
    }

    private static long[] Among(long[] pairs, int[] map)
    {
        List<long> kept = [];
        foreach (var pair in pairs)
        {
            if ((map[Pair.Low(pair)] | map[Pair.High(pair)]) >= 0)
            {
                kept.Add(Pair.Renumber(pair, map));
            }
        }

        return [.. kept];
    }
}
