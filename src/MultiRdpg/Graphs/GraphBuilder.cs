using System.Runtime.InteropServices;

namespace MultiRdpg.Graphs;

/// <summary>Collects nodes and edges in any order, with repeats, and gives the graph in its one canonical form.</summary>
internal sealed class GraphBuilder
{
    private readonly NodeIndex _nodes = new();
    private readonly List<long> _pairs = [];

    public int NodeCount => _nodes.Count;

    /// <summary>The edges added so far, repeats included.</summary>
    public int EdgeCount => _pairs.Count;

    /// <summary>The index to give <see cref="AddEdge"/>. A string is allocated only for a new id.</summary>
    public int AddNode(ReadOnlySpan<char> id) => _nodes.Add(id);

    /// <summary>The same for an id in valid UTF-8.</summary>
    public int AddNode(ReadOnlySpan<byte> utf8) => _nodes.Add(utf8);

    public void AddEdge(int source, int target) => _pairs.Add(Pair.Of(source, target));

    public Graph Build()
    {
        var (ids, places) = _nodes.Sort();
        return new Graph(ids, Pair.SortDistinct(Pair.Renumber(CollectionsMarshal.AsSpan(_pairs), places), ids.Length));
    }
}
