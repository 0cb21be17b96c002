using System.Buffers;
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
        var bits = BitOperations.Log2((uint)nodeCount) + 1;
        var passes = (bits + MaxBits - 1) / MaxBits;
        var step = (bits + passes - 1) / passes;
        var spare = ArrayPool<long>.Shared.Rent(pairs.Length);
        var other = spare.AsSpan(0, pairs.Length);

        // The high index's digits, then the low one's. The number of passes is even, so the last ends in the input.
        for (var pass = 0; pass < 2 * passes; pass++)
        {
            var shift = (pass / passes * 32) + (pass % passes * step);
            Distribute(pass % 2 == 0 ? pairs : other, pass % 2 == 0 ? other : pairs, shift, step);
        }

        ArrayPool<long>.Shared.Return(spare);
        var (kept, last) = (0, -1L);
        foreach (var pair in pairs)
        {
            pairs[kept] = pair;
            (kept, last) = (kept + (pair != last ? 1 : 0), pair);
        }

        return pairs[..kept].ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(ReadOnlySpan<long> source, Span<long> target, int shift, int bits)
    {
        var mask = (1 << bits) - 1;
        var next = new int[mask + 2];
        foreach (var pair in source)
        {
            next[((int)(pair >> shift) & mask) + 1]++;
        }

        for (var digit = 0; digit <= mask; digit++)
        {
            next[digit + 1] += next[digit];
        }

        foreach (var pair in source)
        {
            target[next[(int)(pair >> shift) & mask]++] = pair;
        }
    }
}
