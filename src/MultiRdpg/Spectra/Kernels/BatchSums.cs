using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>Deals all pairs of nodes into batches, by a hash, and projects each batch's part of a graph on two panels.</summary>
internal static class BatchSums
{
    public const int Batches = 1 << Bits;
    private const int Bits = 6;

    /// <summary>The batch of a pair, which is the same in every graph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BatchOf(int low, int high)
    {
        var mixed = (((ulong)low << 32) | (uint)high) * 0x9E3779B97F4A7C15;
        return (int)(((mixed ^ (mixed >> 32)) * 0xBF58476D1CE4E5B9) >> (64 - Bits));
    }

    /// <summary>
    /// Sets each batch's 8 × 8 cells to aᵀ·H·b. H is the batch's part of the upper triangle, with a self-loop as a half, so
    /// that H + Hᵀ is its part of A.
    /// </summary>
    /// <param name="pairs">The graph's, on its own nodes.</param>
    /// <param name="places">The row of the panels for each of those.</param>
    /// <param name="a">The left panel.</param>
    /// <param name="b">The right panel.</param>
    /// <param name="cells">Room for all batches, one after the other.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Project(PackedPairs pairs, int[] places, Panel a, Panel b, Span<float> cells)
    {
        cells.Clear();
        var sums = MemoryMarshal.Cast<float, Vector256<float>>(cells);
        var left = a.Cells;
        var right = b.Rows;
        foreach (var (own, start, end) in pairs.Rows)
        {
            var low = places[own];
            var x = left.Slice(low * Panel.Width, Panel.Width);
            foreach (var other in pairs.Highs.AsSpan(start, end - start))
            {
                var high = places[other];
                var y = high == low ? right[high] * 0.5f : right[high];
                var sum = sums.Slice(BatchOf(low, high) * Panel.Width, Panel.Width);
                sum[0] += y * x[0];
                sum[1] += y * x[1];
                sum[2] += y * x[2];
                sum[3] += y * x[3];
                sum[4] += y * x[4];
                sum[5] += y * x[5];
                sum[6] += y * x[6];
                sum[7] += y * x[7];
            }
        }
    }
}
