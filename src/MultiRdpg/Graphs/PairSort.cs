using System.Numerics;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// Sorts <see cref="Pair"/>s a few bits at a time. With a bucket for each node, every write to a large graph misses the
/// cache; a few hundred buckets stay in it, so an edge costs the same at any size.
/// </summary>
internal static class PairSort
{
    private const int MaxBits = 11;

    /// <summary>
    /// The pairs of indices below <paramref name="nodeCount"/>, sorted and without repeats. It overwrites its input.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] Distinct(Span<long> pairs, int nodeCount)
    {
        Sort(pairs, [], nodeCount, spareBits: 0);
        var (kept, last) = (0, -1L);
        foreach (var pair in pairs)
        {
            pairs[kept] = pair;
            (kept, last) = (kept + (pair != last ? 1 : 0), pair);
        }

        return pairs[..kept].ToArray();
    }

    /// <summary>A stable sort in place.</summary>
    /// <param name="pairs">Of indices below <paramref name="nodeCount"/>.</param>
    /// <param name="weights">Empty, or one for each pair, which moves with it.</param>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="spareBits">The high index is shifted left by so many bits, which are not compared.</param>
    public static void Sort(Span<long> pairs, Span<double> weights, int nodeCount, int spareBits)
    {
        var bits = BitOperations.Log2((uint)nodeCount) + 1;
        var passes = (bits + MaxBits - 1) / MaxBits;
        var step = (bits + passes - 1) / passes;
        var (sparePairs, spareWeights) =
            (Buffers<long>.Rent(pairs.Length), Buffers<double>.Rent(weights.Length));
        var otherPairs = sparePairs.AsSpan(0, pairs.Length);
        var otherWeights = spareWeights.AsSpan(0, weights.Length);

        // The high index's digits, then the low one's. The number of passes is even, so the last ends in the input.
        for (var pass = 0; pass < 2 * passes; pass++)
        {
            var shift = (pass < passes ? spareBits : 32) + (pass % passes * step);
            if (pass % 2 == 0)
            {
                Distribute(pairs, weights, otherPairs, otherWeights, shift, step);
            }
            else
            {
                Distribute(otherPairs, otherWeights, pairs, weights, shift, step);
            }
        }

        Buffers<long>.Return(sparePairs);
        Buffers<double>.Return(spareWeights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(
        ReadOnlySpan<long> pairs, ReadOnlySpan<double> weights, Span<long> toPairs, Span<double> toWeights, int shift, int bits)
    {
        var mask = (1 << bits) - 1;
        var next = new int[mask + 2];
        foreach (var pair in pairs)
        {
            next[((int)(pair >> shift) & mask) + 1]++;
        }

        for (var digit = 0; digit <= mask; digit++)
        {
            next[digit + 1] += next[digit];
        }

        for (var i = 0; i < pairs.Length; i++)
        {
            var place = next[(int)(pairs[i] >> shift) & mask]++;
            toPairs[place] = pairs[i];
            if (!weights.IsEmpty)
            {
                toWeights[place] = weights[i];
            }
        }
    }
}
