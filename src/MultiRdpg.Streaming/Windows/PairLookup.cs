using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// Finds which of one snapshot's pairs other snapshots have. In a plain merge each step waits for the one before. Here a
/// filter rules out nearly all missing pairs, independently of each other, and only the rest are sought.
/// </summary>
internal sealed class PairLookup
{
    // With so many bits for each pair, about one missing pair in thirty passes the filter.
    private const int BitsPerPair = 32;

    private readonly long[] _pairs;

    // For each node, its first pair as the lower end.
    private readonly int[] _starts;

    // Each node has a part of the filter in proportion to those pairs, so sorted pairs read it in order.
    private readonly uint[] _filter;

    /// <param name="pairs">Sorted and distinct.</param>
    /// <param name="nodeCount">Their indices are below this.</param>
    public PairLookup(long[] pairs, int nodeCount)
    {
        (_pairs, _starts, _filter) = (pairs, new int[nodeCount + 1], new uint[pairs.Length + 1]);
        foreach (var pair in pairs)
        {
            _starts[Pair.Low(pair) + 1]++;
        }

        for (var node = 0; node < nodeCount; node++)
        {
            _starts[node + 1] += _starts[node];
        }

        foreach (var pair in pairs)
        {
            var bit = Bit(_starts, Pair.Low(pair), Pair.High(pair));
            _filter[bit / BitsPerPair] |= 1u << (int)bit;
        }
    }

    /// <summary>Sets a bit in <paramref name="seen"/> for each pair that is among the others, and counts those.</summary>
    /// <param name="others">Sorted and distinct.</param>
    /// <param name="places">Where their nodes stand among this snapshot's indices. It keeps their order.</param>
    /// <param name="seen">A number for each of this snapshot's pairs.</param>
    /// <param name="lag">The bit to set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Mark(long[] others, int[] places, uint[] seen, int lag)
    {
        var (pairs, starts, filter) = (_pairs, _starts, _filter);
        int next = 0, shared = 0;
        foreach (var own in others)
        {
            int low = places[Pair.Low(own)], high = places[Pair.High(own)];
            var bit = Bit(starts, low, high);
            if ((filter[bit / BitsPerPair] & (1u << (int)bit)) == 0)
            {
                continue;
            }

            var other = Arc.Of(low, high);
            for (next = Math.Max(next, starts[low]); next < pairs.Length && pairs[next] < other;)
            {
                next++;
            }

            if (next < pairs.Length && pairs[next] == other)
            {
                seen[next++] |= 1u << lag;
                shared++;
            }
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bit(int[] starts, int low, int high)
    {
        // Knuth's multiplicative hash, scaled to the node's part.
        var (start, hash) = ((ulong)starts[low], (uint)high * 2654435769u);
        return (start * BitsPerPair) + ((hash * ((ulong)starts[low + 1] - start)) >> (32 - BitOperations.Log2(BitsPerPair)));
    }
}
