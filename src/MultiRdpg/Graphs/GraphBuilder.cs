using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>Collects nodes and edges in any order, with repeats, and gives the graph in its one canonical form.</summary>
internal sealed class GraphBuilder
{
    private readonly NodeIndex _nodes = new();
    private readonly Chunks<long> _pairs = new();

    // It ends at the last edge whose weight is not 1, so it stays empty for a graph without weights.
    private readonly Chunks<double> _weights = new();

    public NodeIndex Nodes => Settled()._nodes;

    /// <summary>The edges in the order they were added, as <see cref="Arc"/>s of indices into <see cref="Nodes"/>.</summary>
    public Chunks<long> Pairs => Settled()._pairs;

    public int NodeCount => Nodes.Count;

    /// <summary>The edges added so far, repeats included.</summary>
    public int EdgeCount => _pairs.Count + (_nodes.Queued / 2);

    /// <summary>The same as comparing <see cref="NodeCount"/>, but cheap enough to ask after every edge.</summary>
    public bool HasOver(int nodes) => _nodes.Count + _nodes.Queued > nodes && NodeCount > nodes;

    /// <summary>The node's index, counted in the order of arrival.</summary>
    public int AddNode(ReadOnlySpan<char> id) => AddNode(_nodes.Encode(id));

    /// <summary>The same for an id in valid UTF-8.</summary>
    public int AddNode(ReadOnlySpan<byte> utf8) => Nodes.Add(utf8);

    public void AddEdge(int source, int target) => Pairs.Add(Arc.Of(source, target));

    public void AddEdge(ReadOnlySpan<char> source, ReadOnlySpan<char> target)
    {
        _nodes.Queue(_nodes.Encode(source));
        QueueTarget(_nodes.Encode(target));
    }

    /// <summary>The same for ids in valid UTF-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEdge(ReadOnlySpan<byte> source, ReadOnlySpan<byte> target)
    {
        _nodes.Queue(source);
        QueueTarget(target);
    }

    /// <summary>Gives the edge that was added last a weight in place of 1. It must be finite, and not 0.</summary>
    public void SetWeight(double weight)
    {
        if (weight == 1)
        {
            return;
        }

        while (_weights.Count < EdgeCount)
        {
            _weights.Add(1);
        }

        _weights[EdgeCount - 1] = weight;
    }

    /// <summary>The weight of one of <see cref="Pairs"/>.</summary>
    public double WeightOf(int edge) => edge < _weights.Count ? _weights[edge] : 1;

    /// <summary>Adds all of a graph's nodes and edges, with their weights and directions.</summary>
    public void Add(Graph graph)
    {
        var places = Array.ConvertAll(graph.Ids, id => AddNode(id));
        foreach (var (source, target, weight) in graph.Arcs)
        {
            AddEdge(places[source], places[target]);
            SetWeight(weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Graph Build()
    {
        var (ids, places) = Nodes.Sort();
        var weightCount = _weights.Count > 0 ? _pairs.Count : 0;
        var (arcs, weights) = (Buffers<long>.Rent(_pairs.Count), Buffers<double>.Rent(weightCount));
        for (var edge = 0; edge < _pairs.Count; edge++)
        {
            arcs[edge] = Arc.Renumber(_pairs[edge], places);
        }

        for (var edge = 0; edge < weightCount; edge++)
        {
            weights[edge] = WeightOf(edge);
        }

        var graph = Graph.FromArcs(ids, arcs.AsSpan(0, _pairs.Count), weights.AsSpan(0, weightCount));
        Buffers<long>.Return(arcs);
        Buffers<double>.Return(weights);
        return graph;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void QueueTarget(ReadOnlySpan<byte> target)
    {
        _nodes.Queue(target);
        if (_nodes.Queued == NodeIndex.BatchSize)
        {
            AddBatch();
        }
    }

    private GraphBuilder Settled()
    {
        if (_nodes.Queued > 0)
        {
            AddBatch();
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBatch()
    {
        var ends = _nodes.TakeBatch();
        for (var end = 0; end < ends.Length; end += 2)
        {
            _pairs.Add(Arc.Of(ends[end], ends[end + 1]));
        }
    }
}
