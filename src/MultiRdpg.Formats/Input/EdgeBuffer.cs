using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Input;

/// <summary>A file's nodes and edges in the order of the file, held to its limits.</summary>
internal sealed class EdgeBuffer(InputFile file)
{
    private readonly SnapshotLimits _limits = file.Limits.Snapshot;
    private readonly GraphBuilder _builder = new();

    public int Count => _builder.EdgeCount;

    public NodeIndex Nodes => _builder.Nodes;

    /// <summary>Each row's <see cref="Arc"/>, of indices into <see cref="Nodes"/>.</summary>
    public Chunks<long> Arcs => _builder.Pairs;

    /// <summary>Whether a row has a weight other than 1. Set to false, all count as 1.</summary>
    public bool HasWeights { get; set; }

    public double WeightOf(int row) => _builder.WeightOf(row);

    public int AddNode(ReadOnlySpan<char> id, long line)
    {
        var node = _builder.AddNode(Short(id, line));
        RequireRoom(line);
        return node;
    }

    public void AddEdge(int source, int target, double weight, long line)
    {
        if (weight != 0)
        {
            _builder.AddEdge(source, target);
            SetWeight(weight);
            RequireRoom(line);
        }
    }

    public void AddEdge(ReadOnlySpan<char> source, ReadOnlySpan<char> target, double weight, long line)
    {
        _builder.AddEdge(Short(source, line), Short(target, line));
        SetWeight(weight);
        RequireRoom(line);
    }

    /// <summary>All nodes and edges as one graph.</summary>
    public Graph ToGraph() => WithinLimit(_builder.Build());

    public Graph WithinLimit(Graph graph) => graph.EdgeCount <= _limits.MaxEdges ? graph : throw file.Fault(
        $"one graph has {graph.EdgeCount:N0} edges, and the limit is {_limits.MaxEdges:N0}; split it"
        + (file.Options.Every is null ? "" : ", or pass a shorter --every"));

    // An infinite weight says that there is an edge, but gives nothing to add up.
    private void SetWeight(double weight)
    {
        if (weight != 1 && double.IsFinite(weight))
        {
            _builder.SetWeight(weight);
            HasWeights = true;
        }
    }

    private ReadOnlySpan<char> Short(ReadOnlySpan<char> id, long line) =>
        id.Length <= _limits.MaxIdLength ? id
        : throw file.Fault(line, $"the id {Excerpt.Of(id)} is over {_limits.MaxIdLength:N0} characters long; shorten it");

    private void RequireRoom(long line)
    {
        if (Count > file.Limits.MaxRows || _builder.HasOver(_limits.MaxNodes))
        {
            throw Full(line);
        }
    }

    private UsageException Full(long line) => file.Fault(line, Count > file.Limits.MaxRows
        ? $"there are over {file.Limits.MaxRows:N0} rows, the limit; split the file"
        : $"there are over {_limits.MaxNodes:N0} nodes, the limit; split the file");
}
