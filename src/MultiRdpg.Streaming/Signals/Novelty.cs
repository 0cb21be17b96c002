using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Baselines;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Edges that no snapshot of the past had, which several signals count.</summary>
internal static class Novelty
{
    /// <summary>The ages that have enough snapshots before them to tell new from old. In the oldest, nearly all is new.</summary>
    public static int Ages(Recent recent) => recent.Count - Math.Max(1, recent.Count / 4);

    /// <summary>Whether enough snapshots before a run had edges. After a night, everyone's partners are new.</summary>
    public static bool HasPast(Recent recent, int run) =>
        Enumerable.Range(run, Math.Max(0, recent.Count - run))
            .Count(age => Tuning.VolumeRatio * recent.Graph(age).EdgeCount > recent.Graph(0).EdgeCount)
            >= Tuning.ShortestPast;

    /// <summary>The residuals of counts whose forecast is none.</summary>
    public static float[] Residuals(float[] counts) =>
        Array.ConvertAll(counts, count => count == 0 ? 0 : Tuning.NoveltyScale * (MathF.Sqrt(count + 1) - 1));

    /// <summary>Each of a snapshot's own nodes' edges that none had from the age <paramref name="past"/> back.</summary>
    public static float[] Count(Recent recent, int age, int past) =>
        EdgeScores.Sums(recent.Graph(age), new IsNew(recent.Seen(age), recent.Lags(age, past)));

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
        public float Of(int pair, int low, int high) => (seen[pair] & lags) == 0 & low != high ? 1 : 0;
    }
}
