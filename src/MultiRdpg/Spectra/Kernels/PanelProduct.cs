using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// Products of tall panels and 8 × 8 matrices, which are stored row by row. Where a map is given, the first panel has
/// the shared nodes' rows and the second only one graph's.
/// </summary>
internal static class PanelProduct
{
    public const int Cells = Panel.Width * Panel.Width;

    // Single-precision sums are moved into doubles this often, so that their error does not grow with n.
    private const int Run = 256;

    /// <summary>Sets result = aᵀ·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Inner(Panel a, int[]? map, Panel b, Span<double> result)
    {
        result.Clear();
        var left = a.Rows;
        var right = b.Rows;
        for (var first = 0; first < right.Length; first += Run)
        {
            Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default,
            s6 = default, s7 = default;
            var end = Math.Min(right.Length, first + Run);
            for (var row = first; row < end; row++)
            {
                ref var x = ref Unsafe.As<Vector256<float>, float>(ref left[map is null ? row : map[row]]);
                var y = right[row];
                s0 = Accumulate(s0, ref x, 0, y);
                s1 = Accumulate(s1, ref x, 1, y);
                s2 = Accumulate(s2, ref x, 2, y);
                s3 = Accumulate(s3, ref x, 3, y);
                s4 = Accumulate(s4, ref x, 4, y);
                s5 = Accumulate(s5, ref x, 5, y);
                s6 = Accumulate(s6, ref x, 6, y);
                s7 = Accumulate(s7, ref x, 7, y);
            }

            Widen([s0, s1, s2, s3, s4, s5, s6, s7], result);
        }
    }

    /// <summary>Adds source·coefficients to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Panel target, int[]? map, Panel source, ReadOnlySpan<float> coefficients)
    {
        var c = MemoryMarshal.Cast<float, Vector256<float>>(coefficients);
        Vector256<float> c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = c[5], c6 = c[6], c7 = c[7];
        var sums = target.Rows;
        var rows = source.Rows;
        for (var row = 0; row < rows.Length; row++)
        {
            ref var x = ref Unsafe.As<Vector256<float>, float>(ref rows[row]);
            ref var sum = ref sums[map is null ? row : map[row]];
            var low = Accumulate(Accumulate(Accumulate(Accumulate(sum, ref x, 0, c0), ref x, 1, c1), ref x, 2, c2), ref x, 3, c3);
            var high = Accumulate(
                Accumulate(Accumulate(Accumulate(default, ref x, 4, c4), ref x, 5, c5), ref x, 6, c6), ref x, 7, c7);
            sum = low + high;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Accumulate(Vector256<float> sum, ref float row, int column, Vector256<float> factor) =>
        Vector256.FusedMultiplyAdd(Vector256.Create(Unsafe.Add(ref row, column)), factor, sum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<Vector256<float>> sums, Span<double> result)
    {
        var halves = MemoryMarshal.Cast<double, Vector256<double>>(result);
        for (var i = 0; i < sums.Length; i++)
        {
            halves[2 * i] += Vector256.WidenLower(sums[i]);
            halves[(2 * i) + 1] += Vector256.WidenUpper(sums[i]);
        }
    }
}
