using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// Multiplies straight from packed pairs, so a stream's window needs no second copy of its edges. Each pair is read once and
/// serves both its ends. A node's value and its sum lie side by side, so that a pair costs one cache miss, not two.
/// </summary>
internal sealed unsafe class UpperTriangle : SparseMatrix
{
    // With fewer rows the working memory stays in a core's own cache.
    private const int RowsWorthPrefetching = 1 << 13;

    private readonly PackedPairs _pairs;

    public UpperTriangle(PackedPairs pairs) => (_pairs, EdgeCount, RowCount) = (pairs, pairs.Count, pairs.NodeCount);

    public override long WorkRows => 2L * RowCount;

    /// <summary>The same graph with the leaves of each node as one row.</summary>
    public FoldedLeaves Folded() => new(_pairs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Multiply<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
    {
        nint rows = RowCount;
        for (nint row = 0; row < rows; row++)
        {
            work[2 * row] = current[row];
            work[(2 * row) + 1] = default;
        }

        T product = default;
        var prefetch = Sse.IsSupported && rows > RowsWorthPrefetching;
        fixed (int* highs = _pairs.Highs)
        fixed (byte* lows = _pairs.Lows)
        {
            var high = (uint*)highs;
            nuint bit = 0;
            for (nint row = 0; row < rows; row++, bit++)
            {
                // The lower rows have added their part by now. A self-loop adds to the sum in memory too late to count twice.
                T own = work[2 * row], sum = work[(2 * row) + 1];
                for (nuint run = PackedPairs.BitsAtOnce; run == PackedPairs.BitsAtOnce; bit += run)
                {
                    var bits = Unsafe.ReadUnaligned<ulong>(lows + (bit / 8)) >> (int)(bit % 8);
                    run = (nuint)BitOperations.TrailingZeroCount(~bits | (1UL << PackedPairs.BitsAtOnce));
                    T part = default;
                    for (var end = high + run; high < end; high++)
                    {
                        if (prefetch)
                        {
                            Sse.Prefetch0(work + (2 * (nuint)high[PackedPairs.LookAhead - 1]));
                        }

                        var other = work + (2 * (nuint)(*high));
                        part += other[0];
                        other[1] += own;
                    }

                    sum += part;
                }

                next[row] = sum = T.MultiplyAdd(sum, scale, previous[row] * carry);
                product = T.MultiplyAdd(sum, own, product);
            }
        }

        new Span<T>(next + rows, ZeroRow + 1 - RowCount).Clear();
        return product;
    }
}
