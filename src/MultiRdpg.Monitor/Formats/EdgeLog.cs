using MultiRdpg.Graphs;

namespace MultiRdpg.Monitor.Formats;

/// <summary>A file's edges in the order of the file, held to its limits.</summary>
internal sealed class EdgeLog(InputFile file)
{
    private readonly SnapshotLimits _limits = file.Limits.Snapshot;

    public NodeIndex Nodes { get; } = new();

    /// <summary>Indices into <see cref="Nodes"/>.</summary>
    public Chunks<long> Pairs { get; } = new();

    public int AddNode(ReadOnlySpan<char> id, long line)
    {
        if (id.Length > _limits.MaxIdLength)
        {
            throw file.Fault(line, TooLong(id));
        }

        var node = Nodes.Add(id);
        return node < _limits.MaxNodes ? node : throw file.Fault(line, $"there are over {_limits.MaxNodes:N0} nodes, the limit; split the file");
    }

    public void AddEdge(int source, int target, long line) => Pairs.Add(Pairs.Count < file.Limits.MaxRows
        ? Pair.Of(source, target)
        : throw file.Fault(line, $"there are over {file.Limits.MaxRows:N0} rows, the limit; split the file"));

    public string TooLong(ReadOnlySpan<char> id) => $"the id {Excerpt.Of(id)} is over {_limits.MaxIdLength:N0} characters long; shorten it";

    /// <summary>All nodes and edges as one graph.</summary>
    public Graph ToGraph()
    {
        var (ids, places) = Nodes.Sort();
        var pairs = GC.AllocateUninitializedArray<long>(Pairs.Count);
        for (var row = 0; row < pairs.Length; row++)
        {
            pairs[row] = Pair.Of(places[Pair.Low(Pairs[row])], places[Pair.High(Pairs[row])]);
        }

        return WithinLimit(new Graph(ids, Pair.SortDistinct(pairs, ids.Length)));
    }

    public Graph WithinLimit(Graph graph) => graph.EdgeCount <= _limits.MaxEdges ? graph : throw file.Fault(
        $"one graph has {graph.EdgeCount:N0} edges, and the limit is {_limits.MaxEdges:N0}; split it, or pass a shorter --every");
}
