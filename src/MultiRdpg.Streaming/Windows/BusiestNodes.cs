using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// A window's graphs on its busiest nodes. No shuffle alters a node's total over the window, so a test on them is exact too.
/// </summary>
internal sealed class BusiestNodes
{
    // Their places in the window, in order; null if they are all of its nodes.
    private readonly int[]? _nodes;

    private BusiestNodes(int count, int[]? nodes, (PackedPairs, int[])[] graphs) =>
        (Count, _nodes, Graphs) = (count, nodes, graphs);

    public int Count { get; }

    /// <summary>Each snapshot's pairs among them, and where the nodes of those pairs stand among them.</summary>
    public (PackedPairs Pairs, int[] Places)[] Graphs { get; }

    /// <summary>As many as have at most so many edges among them, in all snapshots together.</summary>
    public static BusiestNodes Of(Window window, long mostEdges)
    {
        if (window.EdgeCount <= mostEdges)
        {
            return new(window.NodeCount, null, [.. window.Members.Select(each => (each.Graph.Pairs, each.Places))]);
        }

        var ranks = Ranks(window);
        var joining = new long[window.NodeCount];
        foreach (var member in window.Members)
        {
            CountByLowerRank(member, ranks, joining);
        }

        var (count, room, next) = (1, mostEdges - joining[0], 0);
        while (count < joining.Length && (room -= joining[count]) >= 0)
        {
            count++;
        }

        var kept = Array.ConvertAll(ranks, rank => rank < count ? next++ : -1);
        return new(
            count, [.. Enumerable.Range(0, kept.Length).Where(node => kept[node] >= 0)],
            [.. window.Members.Select(each => Subgraph(each, kept, count))]);
    }

    /// <summary>Their part of a row that has a value for each node of the window.</summary>
    public T[] Among<T>(T[] row) => _nodes is null ? row : Array.ConvertAll(_nodes, node => row[node]);

    private static int[] Ranks(Window window)
    {
        // The place in the low half breaks ties.
        var totals = window.TotalDegrees();
        long[] order = [.. totals.Select((total, node) => (-(long)total << 32) + node)];
        Array.Sort(order);
        var ranks = new int[totals.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            ranks[(int)order[rank]] = rank;
        }

        return ranks;
    }

    /// <summary>Counts each pair at the rank of its less busy end, with which it joins the subgraph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountByLowerRank(KeptSnapshot snapshot, int[] ranks, long[] joining)
    {
        var (pairs, places) = (snapshot.Graph.Pairs, snapshot.Places);
        foreach (var (low, start, end) in pairs.Rows)
        {
            var rank = ranks[places[low]];
            foreach (var high in pairs.Highs.AsSpan(start..end))
            {
                joining[Math.Max(rank, ranks[places[high]])]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (PackedPairs, int[]) Subgraph(KeptSnapshot snapshot, int[] kept, int count)
    {
        var (pairs, places) = (snapshot.Graph.Pairs, snapshot.Places);
        var (among, linked, found) = (Buffers<long>.Rent(pairs.Count), new bool[count], 0);
        foreach (var (own, start, end) in pairs.Rows)
        {
            var low = kept[places[own]];
            foreach (var other in low < 0 ? [] : pairs.Highs.AsSpan(start..end))
            {
                if (kept[places[other]] is >= 0 and var high)
                {
                    (among[found++], linked[low], linked[high]) = (Pair.Of(low, high), true, true);
                }
            }
        }

        var rows = 0;
        var map = Array.ConvertAll(linked, isLinked => isLinked ? rows++ : -1);
        var subgraph = new PackedPairs(among.AsSpan(0, found), map, rows);
        Buffers<long>.Return(among);
        return (subgraph, [.. Enumerable.Range(0, count).Where(node => linked[node])]);
    }
}
