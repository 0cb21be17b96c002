using MultiRdpg.Formats.Input;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>Builds graphs from some of an edge list's rows. The ids are sorted once, for all of them.</summary>
internal sealed class RowGraphs
{
    private const int Absent = -1, Present = 0;

    private readonly EdgeBuffer _edges;
    private readonly string[] _ids;

    // Each node's position in _ids.
    private readonly int[] _sorted;

    // For each of _ids, its index in the graph that is being built.
    private readonly int[] _indices;

    public RowGraphs(EdgeBuffer edges, InputFile file)
    {
        _edges = edges;
        (_ids, _sorted) = edges.Nodes.Sort();
        _indices = new int[_ids.Length];
        Array.Fill(_indices, Absent);
        SimilarNames.Note(_ids, "nodes", file);
    }

    /// <summary>The graph on the nodes that these rows name.</summary>
    public Graph Of(int[] rows)
    {
        var (listed, buffer, nodes) = (_edges.Arcs, Buffers<long>.Rent(rows.Length), new List<int>());
        var arcs = buffer.AsSpan(0, rows.Length);
        for (var edge = 0; edge < arcs.Length; edge++)
        {
            arcs[edge] = Arc.Renumber(listed[rows[edge]], _sorted);
            Include(Arc.Source(arcs[edge]));
            Include(Arc.Target(arcs[edge]));
        }

        if (nodes.Count < _ids.Length / 32)
        {
            nodes.Sort();
        }
        else
        {
            nodes = [.. Enumerable.Range(0, _ids.Length).Where(node => _indices[node] == Present)];
        }

        var ids = new string[nodes.Count];
        for (var index = 0; index < ids.Length; index++)
        {
            (_indices[nodes[index]], ids[index]) = (index, _ids[nodes[index]]);
        }

        foreach (ref var arc in arcs)
        {
            arc = Arc.Renumber(arc, _indices);
        }

        var graph = Graph.FromArcs(ids, arcs, _edges.HasWeights ? Array.ConvertAll(rows, _edges.WeightOf) : []);
        nodes.ForEach(node => _indices[node] = Absent);
        Buffers<long>.Return(buffer);
        return _edges.WithinLimit(graph);

        void Include(int node)
        {
            if (_indices[node] == Absent)
            {
                _indices[node] = Present;
                nodes.Add(node);
            }
        }
    }
}
