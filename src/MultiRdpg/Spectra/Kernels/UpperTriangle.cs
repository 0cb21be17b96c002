using System.Numerics;
using System.Runtime.CompilerServices;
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
        var prefetch = rows > RowsWorthPrefetching;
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
                    run = PairsFrom(lows, bit);
                    T part = default;
                    for (var end = high + run; high < end; high++)
                    {
                        if (prefetch)
                        {
                            // With 16 lanes the value and the sum each fill a cache line.
                            var ahead = work + (2 * (nuint)high[PackedPairs.LookAhead - 1]);
                            Prefetch.At(ahead);
                            if (sizeof(T) == sizeof(Lanes16))
                            {
                                Prefetch.At(ahead + 1);
                            }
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

    /// <summary>It writes nothing and reads half as much, so it costs about half a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T InnerProduct<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
    {
        nint rows = RowCount;
        T product = default;
        var prefetch = rows > RowsWorthPrefetching;
        fixed (int* highs = _pairs.Highs)
        fixed (byte* lows = _pairs.Lows)
        {
            var high = (uint*)highs;
            nuint bit = 0;
            for (nint row = 0; row < rows; row++, bit++)
            {
                // Each pair counts twice but a self-loop, which is the first of its row.
                T own = current[row], sum = default, loop = *high == row && PairsFrom(lows, bit) > 0 ? own : default;
                for (nuint run = PackedPairs.BitsAtOnce; run == PackedPairs.BitsAtOnce; bit += run)
                {
                    run = PairsFrom(lows, bit);
                    T part = default;
                    for (var end = high + run; high < end; high++)
                    {
                        if (prefetch)
                        {
                            Prefetch.At(current + high[PackedPairs.LookAhead - 1]);
                        }

                        part += current[*high];
                    }

                    sum += part;
                }

                product = T.MultiplyAdd(T.MultiplyAdd(sum + sum - loop, scale, previous[row] * carry), own, product);
            }
        }

        return product;
    }

    /// <summary>How many pairs in a row start at this bit, up to <see cref="PackedPairs.BitsAtOnce"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint PairsFrom(byte* lows, nuint bit) => (nuint)BitOperations.TrailingZeroCount(
        ~(Unsafe.ReadUnaligned<ulong>(lows + (bit / 8)) >> (int)(bit % 8)) | (1UL << PackedPairs.BitsAtOnce));
}
