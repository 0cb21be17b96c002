using MultiRdpg.Graphs;

namespace MultiRdpg;

/// <summary>
/// A graph whose nodes are named by text. The model and its tests see it undirected and unweighted, with a self-loop as a 1
/// on the diagonal. Weights and directions are kept for the detector. Immutable.
/// </summary>
public sealed class Graph
{
    private readonly Lazy<(string[] Ids, long[] Pairs)>? _packed;

    /// <param name="ids">Distinct, in <see cref="IdOrder"/>.</param>
    /// <param name="pairs">Distinct and sorted <see cref="Pair"/>s of indices into the ids.</param>
    /// <param name="traffic">Their weights and directions, if those are kept.</param>
    internal Graph(string[] ids, long[] pairs, Traffic? traffic = null)
    {
        (Ids, Pairs, Traffic) = (ids, pairs, traffic);
        (NodeCount, EdgeCount) = (ids.Length, pairs.Length);
    }

    /// <summary>A graph that is held in another form, and is unpacked when its nodes or edges are first read.</summary>
    internal Graph(int nodeCount, int edgeCount, Func<(string[] Ids, long[] Pairs)> unpack, Traffic? traffic)
    {
        (_packed, Traffic) = (new(unpack, LazyThreadSafetyMode.PublicationOnly), traffic);
        (NodeCount, EdgeCount) = (nodeCount, edgeCount);
    }

    /// <summary>The node ids: shorter ones first, then in ordinal order.</summary>
    public IReadOnlyList<string> Nodes => Ids.AsReadOnly();

    /// <summary>Each edge once.</summary>
    public IEnumerable<(string Source, string Target)> Edges => Pairs.Select(pair => (Ids[Pair.Low(pair)], Ids[Pair.High(pair)]));

    /// <summary>Each edge once for each way that it goes, with the sum of its weights in single precision.</summary>
    public IEnumerable<(string Source, string Target, double Weight)> WeightedEdges =>
        Arcs.Select(arc => (Ids[arc.Source], Ids[arc.Target], (double)arc.Weight));

    /// <summary>The number of nodes, with or without edges.</summary>
    public int NodeCount { get; }

    /// <summary>The number of edges, self-loops included.</summary>
    public int EdgeCount { get; }

    internal static Graph Empty { get; } = new([], []);

    internal string[] Ids => field ?? _packed!.Value.Ids;

    internal long[] Pairs => field ?? _packed!.Value.Pairs;

    /// <summary>Null if each pair goes from its lower index to its higher one, with the weight 1.</summary>
    internal Traffic? Traffic { get; }

    /// <summary>Whether an edge was given a weight other than 1. Repeats do not count.</summary>
    internal bool HasWeights { get; private init; }

    /// <summary>Whether an edge was given a weight below 0, even if its repeats made up for that.</summary>
    internal bool HasNegativeWeight { get; private init; }

    /// <summary><see cref="WeightedEdges"/> as indices into <see cref="Ids"/>.</summary>
    internal IEnumerable<(int Source, int Target, float Weight)> Arcs
    {
        get
        {
            for (var e = 0; e < Pairs.Length; e++)
            {
                if (Forward(e) != 0)
                {
                    yield return (Pair.Low(Pairs[e]), Pair.High(Pairs[e]), Forward(e));
                }

                if (Backward(e) != 0)
                {
                    yield return (Pair.High(Pairs[e]), Pair.Low(Pairs[e]), Backward(e));
                }
            }
        }
    }

    /// <summary>Builds a graph in which each edge weighs 1. Repeats add up, and the order of the edges is dropped.</summary>
    /// <param name="edges">The ids at the two ends of each edge.</param>
    /// <param name="nodes">Further nodes, which need no edge.</param>
    public static Graph FromEdges(IEnumerable<(string Source, string Target)> edges, IEnumerable<string>? nodes = null)
    {
        ArgumentNullException.ThrowIfNull(edges);
        return FromWeightedEdges(edges.Select(edge => (edge.Source, edge.Target, 1.0)), nodes);
    }

    /// <summary>Builds a graph with weights. Repeats add up, and a weight of 0 gives its two nodes but no edge.</summary>
    /// <param name="edges">The ids at the two ends of each edge, and its weight.</param>
    /// <param name="nodes">Further nodes, which need no edge.</param>
    /// <exception cref="ArgumentException">An id is null, or a weight is not a finite number.</exception>
    public static Graph FromWeightedEdges(
        IEnumerable<(string Source, string Target, double Weight)> edges, IEnumerable<string>? nodes = null)
    {
        ArgumentNullException.ThrowIfNull(edges);
        var builder = new GraphBuilder();
        foreach (var node in nodes ?? [])
        {
            builder.AddNode(node ?? throw new ArgumentException("A node id is null.", nameof(nodes)));
        }

        foreach (var (source, target, weight) in edges)
        {
            if (source is null || target is null)
            {
                throw new ArgumentException("An edge has a null node id.", nameof(edges));
            }

            if (!double.IsFinite(weight))
            {
                throw new ArgumentException("An edge has a weight that is not a finite number.", nameof(edges));
            }

            var (from, to) = (builder.AddNode(source), builder.AddNode(target));
            if (weight != 0)
            {
                builder.AddEdge(from, to);
                builder.SetWeight(weight);
            }
        }

        return builder.Build();
    }

    /// <summary>Builds a graph from <see cref="Arc"/>s in any order, with repeats. It overwrites the arcs and weights.</summary>
    /// <param name="ids">Distinct, in <see cref="IdOrder"/>.</param>
    /// <param name="arcs">Of indices into the ids.</param>
    /// <param name="weights">One for each arc, and none of them 0; or empty, if each weighs 1.</param>
    internal static Graph FromArcs(string[] ids, Span<long> arcs, Span<double> weights)
    {
        var (weighted, negative) = (false, false);
        foreach (var weight in weights)
        {
            (weighted, negative) = (weighted || weight != 1, negative || weight < 0);
        }

        var (pairs, traffic) = ArcSums.Of(arcs, weights, ids.Length);
        return new(ids, pairs, traffic) { HasWeights = weighted, HasNegativeWeight = negative };
    }

    /// <summary>The weight of pair e from its lower index to its higher one; 0 if it does not go that way.</summary>
    internal float Forward(int e) => Traffic?.Forward(e) ?? 1;

    /// <summary>The weight of pair e the other way.</summary>
    internal float Backward(int e) => Traffic?.Backward(e) ?? 0;
}
