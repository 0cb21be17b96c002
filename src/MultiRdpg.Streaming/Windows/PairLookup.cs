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

    // For each pair, its higher end among the window's nodes.
    private readonly int[] _highs;

    // For each node of the window, its first pair as the lower end.
    private readonly int[] _starts;

    // Each node has a part of the filter in proportion to those pairs, so sorted pairs read it in order.
    private readonly uint[] _filter;

    /// <param name="pairs">The snapshot's.</param>
    /// <param name="places">Where their nodes stand among the window's.</param>
    /// <param name="nodeCount">The window's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairLookup(PackedPairs pairs, int[] places, int nodeCount)
    {
        (_highs, _starts, _filter) = (new int[pairs.Count], new int[nodeCount + 1], new uint[pairs.Count + 1]);
        var filled = 0;
        foreach (var (low, start, end) in pairs.Rows)
        {
            _starts.AsSpan(filled..(places[low] + 1)).Fill(start);
            filled = places[low] + 1;
            for (var e = start; e < end; e++)
            {
                Prefetch.Ahead(places, pairs.Highs, e);
                var bit = Bit(start, end, _highs[e] = places[pairs.Highs[e]]);
                _filter[bit / BitsPerPair] |= 1u << (int)bit;
            }
        }

        _starts.AsSpan(filled).Fill(pairs.Count);
    }

    /// <summary>Sets a bit in <paramref name="seen"/> for each pair that is among the others, and counts those.</summary>
    /// <param name="others">Another snapshot's pairs.</param>
    /// <param name="places">Where their nodes stand among the window's.</param>
    /// <param name="lows">Only pairs whose lower end is among these nodes of the window are looked at.</param>
    /// <param name="seen">A number for each of this snapshot's pairs.</param>
    /// <param name="lag">The bit to set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Mark(PackedPairs others, int[] places, Range lows, uint[] seen, int lag)
    {
        var (highs, filter, rows, shared) = (_highs, _filter, others.Rows, 0);
        rows.SkipTo(Window.FirstFrom(places, lows.Start.Value));
        while (rows.MoveNext() && places[rows.Current.Low] is var low && low < lows.End.Value)
        {
            int start = _starts[low], end = _starts[low + 1], next = start;
            for (var e = rows.Current.Start; e < rows.Current.End; e++)
            {
                Prefetch.Ahead(places, others.Highs, e);
                var high = places[others.Highs[e]];
                var bit = Bit(start, end, high);
                if ((filter[bit / BitsPerPair] & (1u << (int)bit)) == 0)
                {
                    continue;
                }

                while (next < end && highs[next] < high)
                {
                    next++;
                }

                if (next < end && highs[next] == high)
                {
                    seen[next++] |= 1u << lag;
                    shared++;
                }
            }
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bit(int start, int end, int high)
    {
        // Knuth's multiplicative hash, scaled to the node's part.
        var hash = (uint)high * 2654435769u;
        return ((ulong)start * BitsPerPair) + ((hash * (ulong)(end - start)) >> (32 - BitOperations.Log2(BitsPerPair)));
    }
}
