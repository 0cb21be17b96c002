using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Edges that no snapshot of the past had, which several signals count.</summary>
internal static class Novelty
{
    /// <summary>The ages that have enough snapshots before them to tell new from old. In the oldest, nearly all is new.</summary>
    public static int Ages(Recent recent) => recent.Count - Math.Max(1, recent.Count / 4);

    /// <summary>Each node's edges in one snapshot that none had from the age <paramref name="past"/> back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Count(Recent recent, int age, int past, int lookback = Recent.Longest)
    {
        var (pairs, seen) = (recent.Graph(age).Pairs, recent.Seen(age));
        var lags = recent.Lags(age, past, lookback);
        var counts = new float[recent.Graph(age).NodeCount];
        for (var e = 0; e < pairs.Length; e++)
        {
            int low = Pair.Low(pairs[e]), high = Pair.High(pairs[e]);
            var isNew = (seen[e] & lags) == 0 & low != high ? 1 : 0;
            counts[low] += isNew;
            counts[high] += isNew;
        }

        return recent.OnWindowNodes(age, counts);
    }

    /// <summary>The same for one node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountAt(Recent recent, int age, int past, int node)
    {
        var (pairs, seen, lags) = (recent.Graph(age).Pairs, recent.Seen(age), recent.Lags(age, past));
        var (own, count) = (Array.BinarySearch(recent.Places(age), node), 0);

        // As a list of ends, two for each pair, the pairs can be searched with vector instructions.
        var ends = MemoryMarshal.Cast<long, int>(pairs.AsSpan());
        for (var e = 0; ends[(2 * e)..].IndexOf(own) is >= 0 and var found; e++)
        {
            e += found / 2;
            count += (seen[e] & lags) == 0 && Pair.Low(pairs[e]) != Pair.High(pairs[e]) ? 1 : 0;
        }

        return count;
    }
}
