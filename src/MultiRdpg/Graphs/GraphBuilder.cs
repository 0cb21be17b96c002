using System.Buffers;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>Collects nodes and edges in any order, with repeats, and gives the graph in its one canonical form.</summary>
internal sealed class GraphBuilder
{
    private readonly NodeIndex _nodes = new();
    private readonly Chunks<long> _pairs = new();

    public NodeIndex Nodes => Settled()._nodes;

    /// <summary>The edges in the order they were added, as indices into <see cref="Nodes"/>.</summary>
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

    public void AddEdge(int source, int target) => Pairs.Add(Pair.Of(source, target));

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

    /// <summary>Adds all of a graph's nodes and edges.</summary>
    public void Add(Graph graph)
    {
        var places = Array.ConvertAll(graph.Ids, id => AddNode(id));
        foreach (var pair in graph.Pairs)
        {
            AddEdge(places[Pair.Low(pair)], places[Pair.High(pair)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Graph Build()
    {
        var (ids, places) = Nodes.Sort();
        var pairs = ArrayPool<long>.Shared.Rent(_pairs.Count);
        for (var edge = 0; edge < _pairs.Count; edge++)
        {
            var pair = _pairs[edge];
            pairs[edge] = Pair.Of(places[Pair.Low(pair)], places[Pair.High(pair)]);
        }

        var graph = new Graph(ids, PairSort.Distinct(pairs.AsSpan(0, _pairs.Count), ids.Length));
        ArrayPool<long>.Shared.Return(pairs);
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
            _pairs.Add(Pair.Of(ends[end], ends[end + 1]));
        }
    }
}
