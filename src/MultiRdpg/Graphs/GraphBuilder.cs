using System.Runtime.InteropServices;

namespace MultiRdpg.Graphs;

/// <summary>Collects nodes and edges in any order, with repeats, and gives the graph in its one canonical form.</summary>
internal sealed class GraphBuilder
{
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly List<long> _pairs = [];

    public int NodeCount => _indices.Count;

    /// <summary>The edges added so far, repeats included.</summary>
    public int EdgeCount => _pairs.Count;

    /// <summary>The index to give <see cref="AddEdge"/>. A string is allocated only for a new id.</summary>
    public int AddNode(ReadOnlySpan<char> id)
    {
        var lookup = _indices.GetAlternateLookup<ReadOnlySpan<char>>();
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(lookup, id, out var known);
        return known ? index : index = _indices.Count - 1;
    }

    public void AddEdge(int source, int target) => _pairs.Add(Pair.Of(source, target));

    public Graph Build()
    {
        var ids = _indices.Keys.ToArray();
        var arrival = _indices.Values.ToArray();
        Array.Sort(ids, arrival, IdOrder.Instance);
        var places = new int[ids.Length];
        for (var place = 0; place < ids.Length; place++)
        {
            places[arrival[place]] = place;
        }

        return new Graph(ids, Pair.SortDistinct(Pair.Renumber(CollectionsMarshal.AsSpan(_pairs), places), ids.Length));
    }
}
