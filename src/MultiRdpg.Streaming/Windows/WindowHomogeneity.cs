using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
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

        var edges = window.EdgeCount;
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
        var test = options.Exact ? HomogeneityTest.RunExact(graphs, d, loop)
            : options is { Permutations: null, AlertOn: AlertOn.Change }
                ? HomogeneityTest.RunProjected(graphs, d, loop, Effort.WindowTest)
                : HomogeneityTest.RunSparse(graphs, d, loop, Effort.WindowTest, Effort.WindowShuffle);
        return new(test.Statistic, test.PValue, test.Permutations, Math.Min(window.NodeCount, graphs.NodeCount));
    }

    /// <summary>
    /// The graphs on as many of the busiest nodes as have at most so many edges among them. No shuffle alters a node's
    /// total over the window, so p stays exact.
    /// </summary>
    private static GraphSet Busiest(Window window, long mostEdges)
    {
        if (window.EdgeCount <= mostEdges)
        {
            // Without nodes the test still answers, as it does without edges.
            return new(
                window.NodeCount > 0 ? window.Ids : [""],
                [.. window.Members.Select(each => each.Graph.Pairs.Unpack(each.Places))]);
        }

        var ranks = Ranks(window);
        var joining = new long[window.NodeCount];
        foreach (var member in window.Members)
        {
            var own = Array.ConvertAll(member.Places, place => ranks[place]);
            foreach (var (low, start, end) in member.Graph.Pairs.Rows)
            {
                foreach (var high in member.Graph.Pairs.Highs.AsSpan(start..end))
                {
                    joining[Math.Max(own[low], own[high])]++;
                }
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
            [.. window.Members.Select(each => Among(each.Graph.Pairs, Array.ConvertAll(each.Places, place => kept[place])))]);
    }

    private static int[] Ranks(Window window)
    {
        var totals = window.TotalDegrees();
        var ranks = new int[totals.Length];
        foreach (var (rank, node) in Enumerable.Range(0, totals.Length).OrderByDescending(node => totals[node]).Index())
        {
            ranks[node] = rank;
        }

        return ranks;
    }

    private static long[] Among(PackedPairs pairs, int[] map)
    {
        List<long> kept = [];
        foreach (var (low, start, end) in pairs.Rows)
        {
            foreach (var high in map[low] < 0 ? [] : pairs.Highs.AsSpan(start..end))
            {
                if (map[high] >= 0)
                {
                    kept.Add(Pair.Of(map[low], map[high]));
                }
            }
        }

        return [.. kept];
    }
}
