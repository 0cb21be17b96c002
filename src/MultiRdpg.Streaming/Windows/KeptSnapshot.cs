namespace MultiRdpg.Streaming.Windows;

/// <summary>A snapshot in a <see cref="Window"/>. Immutable.</summary>
/// <param name="Stream">The name of the network.</param>
/// <param name="Time">The start of the interval.</param>
/// <param name="Graph">Its edges.</param>
/// <param name="Places">Where each of the graph's own nodes stands among the window's ids. It keeps their order.</param>
/// <param name="Isolated">The same for its nodes without edges.</param>
/// <param name="PairHistory">Which earlier snapshots had each pair.</param>
internal sealed record KeptSnapshot(
    string Stream, DateTimeOffset Time, KeptGraph Graph, int[] Places, int[] Isolated, PairHistory PairHistory)
{
    // Whoever holds on to a snapshot gets that same one again, and may tell by this that it is stored already.
    private readonly WeakReference<Snapshot?> _given = new(null);

    /// <summary>As it came. Its time and its counts cost nothing to read.</summary>
    /// <param name="ids">The window's.</param>
    public Snapshot ToSnapshot(string[] ids)
    {
        if (!_given.TryGetTarget(out var snapshot))
        {
            snapshot = new(Stream, Time, new(Graph.NodeCount, Graph.EdgeCount, () => Unpack(ids), Graph.Traffic));
            _given.SetTarget(snapshot);
        }

        return snapshot;
    }

    private (string[] Ids, long[] Pairs) Unpack(string[] ids)
    {
        var (all, own) = (new string[Graph.NodeCount], new int[Places.Length]);
        for (int node = 0, linked = 0, alone = 0; node < all.Length; node++)
        {
            if (alone < Isolated.Length && (linked == Places.Length || Isolated[alone] < Places[linked]))
            {
                all[node] = ids[Isolated[alone++]];
            }
            else
            {
                (all[node], own[linked]) = (ids[Places[linked]], node);
                linked++;
            }
        }

        return (all, Graph.Pairs.Unpack(own));
    }
}
