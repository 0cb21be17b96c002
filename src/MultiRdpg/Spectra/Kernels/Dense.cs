using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// Operations on vectors of doubles. General libraries add up in an order that depends on the processor; these do
/// not, so that workers on different machines give one result.
/// </summary>
internal static class Dense
{
    /// <summary>The length to which a vector is padded with zeros so that it fills whole registers.</summary>
    public static int Padded(int length) => (length + 7) & ~7;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var x = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector256<double>>(b[..a.Length]);
        Vector256<double> sums = default;
        for (var i = 0; i < x.Length; i++)
        {
            sums = Vector256.FusedMultiplyAdd(x[i], y[i], sums);
        }

        var sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (var i = x.Length * Vector256<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds weight·source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<double> target, ReadOnlySpan<double> source, double weight)
    {
        var y = MemoryMarshal.Cast<double, Vector256<double>>(target);
        var x = MemoryMarshal.Cast<double, Vector256<double>>(source[..target.Length]);
        for (var i = 0; i < y.Length; i++)
        {
            y[i] += x[i] * weight;
        }

        for (var i = y.Length * Vector256<double>.Count; i < target.Length; i++)
        {
            target[i] += source[i] * weight;
        }
    }

    public static void Scale(Span<double> vector, double factor)
    {
        foreach (ref var value in vector)
        {
            value *= factor;
        }
    }

    /// <summary>Turns the pair (a, b) into (cos·a + sin·b, cos·b − sin·a).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        var x = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector256<double>>(b[..a.Length]);
        for (var i = 0; i < x.Length; i++)
        {
            var first = x[i];
            x[i] = (first * cos) + (y[i] * sin);
            y[i] = (y[i] * cos) - (first * sin);
        }

        for (var i = x.Length * Vector256<double>.Count; i < a.Length; i++)
        {
            (a[i], b[i]) = ((a[i] * cos) + (b[i] * sin), (b[i] * cos) - (a[i] * sin));
        }
    }

    /// <summary>Sets result = Σᵢ vector[i]·(row i of the matrix). The result's length is <see cref="Padded"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> vector, Span<double> result)
    {
        // Slicing checks the bounds once for the loops below.
        ref var start = ref MemoryMarshal.GetReference(matrix[..Math.Max(0, ((vector.Length - 1) * stride) + result.Length)]);
        for (var column = 0; column + 8 <= result.Length; column += 8)
        {
            Vector256<double> low = default, high = default;
            var place = (nuint)column;
            foreach (var value in vector)
            {
                var factor = Vector256.Create(value);
                low = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, place), factor, low);
                high = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref start, place + 4), factor, high);
                place += (nuint)stride;
            }

            low.StoreUnsafe(ref result[column]);
            high.StoreUnsafe(ref result[column + 4]);
        }
    }
}
