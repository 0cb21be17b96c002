using System.Runtime.CompilerServices;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>Moves panels between the nodes that graphs share and one graph's rows, and multiplies them once.</summary>
internal static unsafe class SparseProduct
{
    /// <summary>Copies the graph's rows of one or two panels into a vector, and zeroes its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather<T>(PlacedGraph graph, Panel low, Panel high, T* vector)
        where T : unmanaged, ILanes<T>
    {
        var rows = graph.Rows.AsSpan(0, graph.Matrix.RowCount);
        var first = low.Rows;
        var second = high.Rows;
        for (var row = 0; row < rows.Length; row++)
        {
            vector[row] = T.Join(first[rows[row]], second[rows[row]]);
        }

        for (var row = rows.Length; row <= graph.Matrix.ZeroRow; row++)
        {
            vector[row] = default;
        }
    }

    /// <summary>weight·A·source. The source has the shared nodes' rows, and the product the graph's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Of(PlacedGraph graph, Panel source, float weight)
    {
        var length = graph.Matrix.ZeroRow + 1;
        using var scratch = new Scratch((length + graph.Matrix.WorkRows) * sizeof(Lanes8));

        // The working memory comes first, because it must start on a cache line.
        var work = (Lanes8*)scratch[0];
        var vector = work + graph.Matrix.WorkRows;
        var product = new Panel(length, source.Columns);
        Gather(graph, source, source, vector);
        fixed (void* rows = product.Rows)
        {
            graph.Matrix.Multiply(vector, Lanes8.All(weight), vector, default, (Lanes8*)rows, work);
        }

        return product;
    }

    /// <summary>Adds a product, which is disposed, to a target with the shared nodes' rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Panel target, PlacedGraph graph, Panel product)
    {
        var rows = graph.Rows.AsSpan(0, graph.Matrix.RowCount);
        var sums = target.Rows;
        var terms = product.Rows;
        for (var row = 0; row < rows.Length; row++)
        {
            sums[rows[row]] += terms[row];
        }

        product.Dispose();
    }
}
