using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Sampling;

namespace MultiRdpg.Inference;

/// <summary>
/// Step 2(a) of Algorithm 2: a pair that is an edge in c of the K graphs goes to a random c of them. Thread-safe.
/// </summary>
internal sealed class EdgeShuffle
{
    private readonly GraphSet _graphs;

    // Every edge of every graph, sorted, so that a pair's copies stand together; and for each, the copies before it.
    private readonly long[] _edges;
    private readonly int[] _copiesBefore;

    public EdgeShuffle(GraphSet graphs)
    {
        _graphs = graphs;
        _edges = new long[graphs.Pairs.Sum(pairs => pairs.Length)];
        var filled = 0;
        foreach (var pairs in graphs.Pairs)
        {
            pairs.CopyTo(_edges, filled);
            filled += pairs.Length;
        }

        Array.Sort(_edges);
        _copiesBefore = new int[_edges.Length];
        for (var e = 1; e < _edges.Length; e++)
        {
            _copiesBefore[e] = _edges[e] == _edges[e - 1] ? _copiesBefore[e - 1] + 1 : 0;
        }
    }

    public int EdgeCount => _edges.Length;

    public GraphSet Draw(SeededRandom random)
    {
        var edges = new long[EdgeCount];
        var starts = new int[_graphs.Count + 1];
        Draw(random, edges, starts);
        return new GraphSet(
            _graphs.IdArray, [.. Enumerable.Range(0, _graphs.Count).Select(k => edges[starts[k]..starts[k + 1]])]);
    }

    /// <summary>Writes graph k's sorted pairs to edges[starts[k]..starts[k + 1]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(SeededRandom random, Span<long> edges, Span<int> starts)
    {
        var count = _graphs.Count;
        var scratch = Buffers<int>.Rent(EdgeCount + (2 * count));
        var owners = scratch.AsSpan(0, EdgeCount);
        var deck = new Deck(scratch.AsSpan(EdgeCount, count));
        var next = scratch.AsSpan(EdgeCount + count, count);
        starts.Clear();
        for (var e = 0; e < owners.Length; e++)
        {
            var before = _copiesBefore[e];
            var owner = owners[e] = deck.Pick(before, random.Next(count - before));
            starts[owner + 1]++;
        }

        for (var k = 0; k < count; k++)
        {
            next[k] = starts[k];
            starts[k + 1] += starts[k];
        }

        for (var e = 0; e < owners.Length; e++)
        {
            edges[next[owners[e]]++] = _edges[e];
        }

        Buffers<int>.Return(scratch);
    }
}
