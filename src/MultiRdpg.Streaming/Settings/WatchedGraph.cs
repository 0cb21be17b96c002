using MultiRdpg.Graphs;

namespace MultiRdpg.Streaming;

/// <summary>Reduces a graph to what the detector watches, so that the rest costs no memory and changes no result.</summary>
internal static class WatchedGraph
{
    public static Graph Of(Graph graph, IReadOnlyList<string> ignore, bool weighted, bool directed)
    {
        var kept = ignore.Count > 0 ? Without(graph, ignore) : graph;
        if (kept.Traffic is null || (weighted && directed))
        {
            return kept;
        }

        if (!weighted && !directed)
        {
            return new(kept.Ids, kept.Pairs);
        }

        var (forward, backward) = (new float[kept.EdgeCount], new float[kept.EdgeCount]);
        for (var e = 0; e < kept.EdgeCount; e++)
        {
            (forward[e], backward[e]) = weighted
                ? (Traffic.Stored((double)kept.Forward(e) + kept.Backward(e)), 0)
                : (kept.Forward(e) == 0 ? 0 : 1, kept.Backward(e) == 0 ? 0 : 1);
        }

        return new(kept.Ids, kept.Pairs, new(forward, backward));
    }

    /// <summary>A node that only had edges to ignored ones goes too, as if those edges had never been sent.</summary>
    public static Graph Without(Graph graph, IReadOnlyList<string> patterns)
    {
        var ignored = Array.ConvertAll(graph.Ids, id => patterns.Any(pattern => Wildcard.Matches(pattern, id)));
        if (!ignored.Contains(true))
        {
            return graph;
        }

        int[] edges = [.. Enumerable.Range(0, graph.EdgeCount)
            .Where(e => !ignored[Pair.Low(graph.Pairs[e])] && !ignored[Pair.High(graph.Pairs[e])])];
        var pairs = Array.ConvertAll(edges, e => graph.Pairs[e]);
        int[] degreesBefore = new int[graph.NodeCount], degrees = new int[graph.NodeCount];
        Pair.CountDegrees(graph.Pairs, degreesBefore);
        Pair.CountDegrees(pairs, degrees);

        var next = 0;
        int[] places = [.. ignored.Select((gone, node) => gone || (degreesBefore[node] > 0 && degrees[node] == 0) ? -1 : next++)];
        return new(
            [.. graph.Ids.Where((_, node) => places[node] >= 0)], Pair.Renumber(pairs, places),
            graph.Traffic is null ? null : new(Array.ConvertAll(edges, graph.Forward), Array.ConvertAll(edges, graph.Backward)));
    }
}
