using MultiRdpg.Graphs;

namespace MultiRdpg;

/// <summary>
/// An undirected, unweighted graph whose nodes are named by text. A self-loop is a 1 on the diagonal. Immutable.
/// </summary>
public sealed class Graph
{
    /// <param name="ids">Distinct, in <see cref="IdOrder"/>.</param>
    /// <param name="pairs">Distinct and sorted <see cref="Pair"/>s of indices into the ids.</param>
    internal Graph(string[] ids, long[] pairs)
    {
        Ids = ids;
        Pairs = pairs;
    }

    /// <summary>The node ids: shorter ones first, then in ordinal order.</summary>
    public IReadOnlyList<string> Nodes => Ids.AsReadOnly();

    /// <summary>Each edge once.</summary>
    public IEnumerable<(string Source, string Target)> Edges => Pairs.Select(pair => (Ids[Pair.Low(pair)], Ids[Pair.High(pair)]));

    /// <summary>The number of nodes, with or without edges.</summary>
    public int NodeCount => Ids.Length;

    /// <summary>The number of edges, self-loops included.</summary>
    public int EdgeCount => Pairs.Length;

    internal static Graph Empty { get; } = new([], []);

    internal string[] Ids { get; }

    internal long[] Pairs { get; }

    /// <summary>Builds a graph. Direction, repeats and the order of the edges are dropped.</summary>
    /// <param name="edges">The ids at the two ends of each edge.</param>
    /// <param name="nodes">Further nodes, which need no edge.</param>
    public static Graph FromEdges(IEnumerable<(string Source, string Target)> edges, IEnumerable<string>? nodes = null)
    {
        ArgumentNullException.ThrowIfNull(edges);
        var builder = new GraphBuilder();
        foreach (var node in nodes ?? [])
        {
            builder.AddNode(node ?? throw new ArgumentException("A node id is null.", nameof(nodes)));
        }

        foreach (var (source, target) in edges)
        {
            if (source is null || target is null)
            {
                throw new ArgumentException("An edge has a null node id.", nameof(edges));
            }

            builder.AddEdge(builder.AddNode(source), builder.AddNode(target));
        }

        return builder.Build();
    }
}
