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

    /// <param name="pairs">Sorted, on the window's nodes.</param>
    /// <param name="nodeCount">The window's.</param>
    /// <param name="earlier">Newest first: each snapshot's pairs, and where its nodes stand among the window's.</param>
    public static PairHistory Of(long[] pairs, int nodeCount, IEnumerable<(long[] Pairs, int[] Places)> earlier)
    {
        var (seen, lookup) = (new uint[pairs.Length], new PairLookup(pairs, nodeCount));
        return new(seen, [.. earlier.Take(LongestLag).Select((other, bit) => lookup.Mark(other.Pairs, other.Places, seen, bit))]);
    }
}
