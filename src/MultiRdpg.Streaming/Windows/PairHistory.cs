using MultiRdpg.Graphs;
using MultiRdpg.Spectra;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// Which earlier snapshots had each of a snapshot's pairs. It is not stored, so a restored window knows nothing of snapshots
/// that have left it. Readers must ignore those lags, or a restart would change their results.
/// </summary>
/// <param name="Seen">For each pair, bit b says whether the snapshot b + 1 earlier had it.</param>
/// <param name="Shared">For each b, how many pairs that snapshot had.</param>
internal sealed record PairHistory(uint[] Seen, int[] Shared)
{
    public const int LongestLag = 31;

    // A part of about this size stays in a core's cache while all earlier snapshots are held against it.
    private const int PairsInAPart = 1 << 15;

    /// <param name="pairs">The snapshot's.</param>
    /// <param name="places">Where their nodes stand among the window's.</param>
    /// <param name="nodeCount">The window's.</param>
    /// <param name="earlier">Oldest first.</param>
    public static PairHistory Of(PackedPairs pairs, int[] places, int nodeCount, KeptSnapshot[] earlier)
    {
        var lookup = new PairLookup(pairs, places, nodeCount);
        var (seen, shared) = (new uint[pairs.Count], new int[Math.Min(LongestLag, earlier.Length)]);
        var parts = Math.Clamp(pairs.Count / PairsInAPart, 1, 64);
        int First(int part) => (int)((long)nodeCount * part / parts);
        Cores.For(parts, (long)pairs.Count * shared.Length > Cores.WorkWorthThreads, part =>
        {
            for (var lag = 0; lag < shared.Length; lag++)
            {
                var other = earlier[^(lag + 1)];
                Interlocked.Add(
                    ref shared[lag], lookup.Mark(other.Graph.Pairs, other.Places, First(part)..First(part + 1), seen, lag));
            }
        });
        return new(seen, shared);
    }
}
