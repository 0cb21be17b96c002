namespace MultiRdpg.Streaming.Windows;

/// <summary>What a <see cref="Window"/> holds between two snapshots. The fit and the signals need more for a while.</summary>
internal static class WindowCost
{
    // The pair, its two places in the matrix, and its history.
    private const int PerEdge = sizeof(long) + (2 * sizeof(int)) + sizeof(uint);

    // A weight each way.
    private const int PerEdgeWithTraffic = PerEdge + (2 * sizeof(float));

    // A reference to the id; the degree, the place in the window, and the row of the matrix in both numberings.
    private const int PerNode = sizeof(long) + (4 * sizeof(int));

    /// <summary>The bytes of a full window of snapshots like these, without the ids' text.</summary>
    public static double WhenFull(IEnumerable<Snapshot> snapshots, DetectorOptions options)
    {
        var perEdge = options.Weighted || options.Directed ? PerEdgeWithTraffic : PerEdge;
        return options.Window * snapshots
            .Select(each => ((double)perEdge * each.Graph.EdgeCount) + ((double)PerNode * each.Graph.NodeCount))
            .DefaultIfEmpty().Average();
    }
}
