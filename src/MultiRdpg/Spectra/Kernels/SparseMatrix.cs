using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>An adjacency matrix with a row for each node that has edges. Its products are where nearly all time goes.</summary>
internal abstract unsafe class SparseMatrix
{
    public const int RowsInGroup = 4;

    public int EdgeCount { get; protected set; }

    public int RowCount { get; protected set; }

    public int GroupCount => (RowCount + RowsInGroup - 1) / RowsInGroup;

    /// <summary>The row after the last group. Vectors hold zeros from <see cref="RowCount"/> up to and including this.</summary>
    public int ZeroRow => GroupCount * RowsInGroup;

    /// <summary>The rows of working memory that a product needs. It should start on a cache line.</summary>
    public virtual long WorkRows => 0;

    /// <summary>Sets next = scale·A·current + carry·previous, and returns currentᵀ·next for each column.</summary>
    public abstract T Multiply<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
        where T : unmanaged, ILanes<T>;

    /// <summary>The same result for a caller that has no use for next, which may be overwritten.</summary>
    public virtual T InnerProduct<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
        where T : unmanaged, ILanes<T> => Multiply(current, scale, previous, carry, next, work);
}

/// <summary>A graph's matrix, and where each of its rows stands among the nodes that several graphs share.</summary>
internal sealed record PlacedGraph(SparseMatrix Matrix, int[] Rows)
{
    /// <summary>A matrix that was loaded with the shared node indices.</summary>
    public PlacedGraph(Adjacency matrix)
        : this(matrix, matrix.Nodes)
    {
    }

    public static PlacedGraph[] All(GraphSet graphs) =>
        Array.ConvertAll(graphs.Pairs, pairs => new PlacedGraph(new Adjacency(pairs, graphs.NodeCount)));

    /// <summary>The same graphs without the nodes that have no edge in any of them, and the nodes that are left.</summary>
    public static (PlacedGraph[] Graphs, int[] Nodes) OnOwnNodes(PlacedGraph[] graphs, int nodeCount)
    {
        var places = Buffers<int>.Rent(nodeCount);
        Array.Clear(places, 0, nodeCount);
        foreach (var graph in graphs)
        {
            foreach (var node in graph.Rows.AsSpan(0, graph.Matrix.RowCount))
            {
                places[node] = 1;
            }
        }

        var nodes = new int[places.AsSpan(0, nodeCount).Count(1)];
        for (int node = 0, next = 0; next < nodes.Length; node++)
        {
            if (places[node] == 1)
            {
                nodes[places[node] = next++] = node;
            }
        }

        var moved = nodes.Length == nodeCount ? graphs : Array.ConvertAll(
            graphs, graph => graph with { Rows = Array.ConvertAll(graph.Rows[..graph.Matrix.RowCount], node => places[node]) });
        Buffers<int>.Return(places);
        return (moved, nodes);
    }
}
