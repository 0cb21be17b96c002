using System.Runtime.CompilerServices;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// A₊·v without A₊. A few Lanczos steps from v give a basis Q in which A is a small tridiagonal T, and
/// A₊·v ≈ ‖v‖·Q·T₊·e₁. Unlike a fixed polynomial, this needs no bounds of the spectrum, and it adapts to the few large
/// eigenvalues that hubs bring. Each lane runs its own recurrence.
/// </summary>
internal static unsafe class Lanczos
{
    // A squared length below this means that the recurrence has run out of directions.
    private const float BreakdownThreshold = 1e-12f;

    /// <summary>The rows of working memory that a product needs: the basis is held whole.</summary>
    public static long WorkRows(SparseMatrix matrix, int steps) =>
        matrix.WorkRows + (6 * steps) + ((steps + 1L) * (matrix.ZeroRow + 1));

    /// <summary>Multiplies one panel, or two when T has 16 lanes. The images have the graph's own rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PositivePart<T>(PlacedGraph graph, int steps, ReadOnlySpan<Panel> sources, ReadOnlySpan<Panel> images)
        where T : unmanaged, ILanes<T>
    {
        var matrix = graph.Matrix;
        using var vectors = new Scratch((matrix.ZeroRow + 1L) * sizeof(T), steps + 1);
        using var scratch = new Scratch((matrix.WorkRows + (6 * steps)) * sizeof(T));
        T* work = (T*)scratch[0], diagonal = work + matrix.WorkRows;
        T* below = diagonal + steps, scales = below + steps, weights = scales + steps, spare = weights + steps;
        var basis = stackalloc T*[steps + 1];
        for (var step = 0; step <= steps; step++)
        {
            basis[step] = (T*)vectors[step];
        }

        // The basis is kept unnormalised, with its scales beside it, which saves a pass over it in every step.
        SparseProduct.Gather(graph, sources[0], sources[^1], basis[0]);
        var squared = Subtract(basis[0], basis[0], default, matrix.ZeroRow);
        var scale = T.InverseRoot(squared, T.All(BreakdownThreshold));
        var norm = squared * scale;
        T carry = default;
        for (var step = 0; step < steps; step++)
        {
            T* previous = basis[Math.Max(0, step - 1)], current = basis[step], next = basis[step + 1];
            var isLast = step == steps - 1;
            scales[step] = scale;
            diagonal[step] = scale * (isLast
                ? matrix.InnerProduct(current, scale, previous, carry, next, work)
                : matrix.Multiply(current, scale, previous, carry, next, work));
            squared = isLast ? default : Subtract(next, current, diagonal[step] * scale, matrix.ZeroRow);
            scale = T.InverseRoot(squared, T.All(BreakdownThreshold));
            below[step] = squared * scale;
            carry = default(T) - (below[step] * scales[step]);
        }

        Tridiagonal.PositivePartColumn(diagonal, below, steps, MathF.Sqrt(2f * matrix.EdgeCount), weights, spare);
        for (var step = 0; step < steps; step++)
        {
            weights[step] *= norm * scales[step];
        }

        Combine(basis, matrix.ZeroRow, weights, steps, images);
    }

    /// <summary>Subtracts weight·other from the vector, and returns its squared length. The count is even.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Subtract<T>(T* vector, T* other, T weight, int count)
        where T : unmanaged, ILanes<T>
    {
        T even = default, odd = default;
        weight = default(T) - weight;
        for (var end = vector + count; vector < end; vector += 2, other += 2)
        {
            var a = T.MultiplyAdd(weight, other[0], vector[0]);
            var b = T.MultiplyAdd(weight, other[1], vector[1]);
            vector[0] = a;
            vector[1] = b;
            even = T.MultiplyAdd(a, a, even);
            odd = T.MultiplyAdd(b, b, odd);
        }

        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<T>(T** basis, nint length, T* weights, int steps, ReadOnlySpan<Panel> images)
        where T : unmanaged, ILanes<T>
    {
        // The sum overwrites the vector after the last, which is no longer needed.
        var sum = basis[steps];
        for (nint row = 0; row < length; row += SparseMatrix.RowsInGroup)
        {
            T a = default, b = default, c = default, d = default;
            for (var step = 0; step < steps; step++)
            {
                var vector = basis[step] + row;
                a = T.MultiplyAdd(weights[step], vector[0], a);
                b = T.MultiplyAdd(weights[step], vector[1], b);
                c = T.MultiplyAdd(weights[step], vector[2], c);
                d = T.MultiplyAdd(weights[step], vector[3], d);
            }

            sum[row] = a;
            sum[row + 1] = b;
            sum[row + 2] = c;
            sum[row + 3] = d;
        }

        for (var half = 0; half < images.Length; half++)
        {
            var rows = images[half].Rows;
            for (var row = 0; row < rows.Length; row++)
            {
                rows[row] = half == 0 ? sum[row].Low : sum[row].High;
            }
        }
    }
}
