using System.Runtime.CompilerServices;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>The product of an adjacency matrix and 8 or 16 columns, where nearly all of the time goes.</summary>
internal static unsafe class SparseProduct
{
    /// <summary>
    /// Sets next = scale·A·current + carry·previous, and returns currentᵀ·next for each column.
    /// Each vector has the rows up to and including <see cref="Adjacency.ZeroRow"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Multiply<T>(Adjacency matrix, T* current, T scale, T* previous, T carry, T* next)
        where T : unmanaged, ILanes<T>
    {
        T even = default, odd = default;
        var own = current;
        fixed (int* neighbours = matrix.Neighbours)
        {
            var place = (uint*)neighbours;
            foreach (var degree in matrix.GroupDegrees.AsSpan(0, matrix.GroupCount))
            {
                T a = default, b = default, c = default, d = default;
                for (var end = place + (degree * Adjacency.RowsInGroup); place < end; place += Adjacency.RowsInGroup)
                {
                    a += current[place[0]];
                    b += current[place[1]];
                    c += current[place[2]];
                    d += current[place[3]];
                }

                next[0] = a = T.MultiplyAdd(a, scale, previous[0] * carry);
                next[1] = b = T.MultiplyAdd(b, scale, previous[1] * carry);
                next[2] = c = T.MultiplyAdd(c, scale, previous[2] * carry);
                next[3] = d = T.MultiplyAdd(d, scale, previous[3] * carry);
                even += T.MultiplyAdd(a, own[0], c * own[2]);
                odd += T.MultiplyAdd(b, own[1], d * own[3]);
                own += Adjacency.RowsInGroup;
                previous += Adjacency.RowsInGroup;
                next += Adjacency.RowsInGroup;
            }
        }

        *next = default;
        return even + odd;
    }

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
        using var scratch = new Scratch((long)length * sizeof(Lanes8));
        var vector = (Lanes8*)scratch.Start;
        var product = new Panel(length, source.Columns);
        Gather(graph, source, source, vector);
        fixed (void* rows = product.Rows)
        {
            Multiply(graph.Matrix, vector, Lanes8.All(weight), vector, default, (Lanes8*)rows);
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
