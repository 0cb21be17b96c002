using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Edges that no snapshot of the past had, which several signals count.</summary>
internal static class Novelty
{
    /// <summary>The ages that have enough snapshots before them to tell new from old. In the oldest, nearly all is new.</summary>
    public static int Ages(Recent recent) => recent.Count - Math.Max(1, recent.Count / 4);

    /// <summary>Each node's edges in one snapshot that none had from the age <paramref name="past"/> back.</summary>
    public static float[] Count(Recent recent, int age, int past, int lookback = Recent.Longest) => recent.OnWindowNodes(
        age, EdgeScores.Sums(recent.Graph(age), new IsNew(recent.Seen(age), recent.Lags(age, past, lookback))));

    /// <summary>The same for one node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountAt(Recent recent, int age, int past, int node)
    {
        var (pairs, seen, lags) = (recent.Graph(age).Pairs, recent.Seen(age), recent.Lags(age, past));
        var (own, count) = (Array.BinarySearch(recent.Places(age), node), 0);
        if (own < 0)
        {
            return 0;
        }

        // The pairs in which it is the higher end come first, and can be searched with vector instructions.
        var (start, end) = pairs.Rows.Of(own);
        for (var e = 0; pairs.Highs.AsSpan(e..start).IndexOf(own) is >= 0 and var found; e++)
        {
            e += found;
            count += (seen[e] & lags) == 0 ? 1 : 0;
        }

        for (var e = start; e < end; e++)
        {
            count += (seen[e] & lags) == 0 && pairs.Highs[e] != own ? 1 : 0;
        }

        return count;
    }

    private readonly struct IsNew(uint[] seen, uint lags) : IEdgeScore
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Of(int pair, bool isLoop) => (seen[pair] & lags) == 0 & !isLoop ? 1 : 0;
    }
}
