using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// A window's graphs, ready for many products. A small window is copied to <see cref="Adjacency"/> matrices, whose products
/// are so much faster that the copy pays within one pass. A large one is multiplied in place, to spare the memory.
/// </summary>
internal sealed class Layout : IDisposable
{
    // A copy takes up to 16 bytes for each edge, and more for each node.
    private const long MostEdgesCopied = 1 << 20;

    /// <param name="graphs">Each graph's pairs, and where its own nodes stand among all.</param>
    public Layout(IReadOnlyList<(PackedPairs Pairs, int[] Places)> graphs)
    {
        var copies = graphs.Sum(graph => (long)graph.Pairs.Count) <= MostEdgesCopied
            && graphs.Sum(graph => (long)graph.Pairs.NodeCount) <= Subspace.ManyRows;
        Graphs = [.. graphs.Select(graph =>
            copies ? Copy(graph.Pairs, graph.Places) : new(new UpperTriangle(graph.Pairs), graph.Places))];
    }

    public PlacedGraph[] Graphs { get; }

    public void Dispose() => Array.ForEach(Graphs, graph => (graph.Matrix as Adjacency)?.Dispose());

    private static PlacedGraph Copy(PackedPairs packed, int[] places)
    {
        var pairs = Buffers<long>.Rent(packed.Count);
        packed.Unpack(pairs);
        var matrix = new Adjacency(pairs.AsSpan(0, packed.Count), packed.NodeCount);
        Buffers<long>.Return(pairs);
        foreach (ref var node in matrix.Nodes.AsSpan(0, matrix.RowCount))
        {
            node = places[node];
        }

        return new(matrix);
    }
}
