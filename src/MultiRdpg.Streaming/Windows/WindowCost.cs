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

    // The signals of weights and direction each keep a number.
    private const int PerNodeWithTraffic = PerNode + (3 * sizeof(float));

    /// <summary>The bytes of a full window of snapshots like these, without the ids' text.</summary>
    public static double WhenFull(IEnumerable<Snapshot> snapshots, DetectorOptions options)
    {
        var (perEdge, perNode) = options.Weighted || options.Directed
            ? (PerEdgeWithTraffic, PerNodeWithTraffic)
            : (PerEdge, PerNode);
        return options.Window * snapshots
            .Select(each => ((double)perEdge * each.Graph.EdgeCount) + ((double)perNode * each.Graph.NodeCount))
            .DefaultIfEmpty().Average();
    }
}
