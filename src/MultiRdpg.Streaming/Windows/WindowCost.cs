namespace MultiRdpg.Streaming.Windows;

/// <summary>What a <see cref="Window"/> holds between two snapshots. The fit and the signals need more for a while.</summary>
internal static class WindowCost
{
    // The pair's higher end, a bit for its lower one, and its history.
    private const double PerEdge = sizeof(int) + (1 / 8.0) + sizeof(uint);

    // The degree, the place in the window, and the bit that ends its pairs.
    private const double PerNode = sizeof(float) + sizeof(int) + (1 / 8.0);

    // The signals of weights and direction each keep a number.
    private const double PerNodeWithTraffic = PerNode + (3 * sizeof(float));

    /// <summary>The bytes of a full window of snapshots like these, without the ids' text.</summary>
    public static double WhenFull(IEnumerable<Snapshot> snapshots, DetectorOptions options)
    {
        var perNode = options.Weighted || options.Directed ? PerNodeWithTraffic : PerNode;
        return options.Window * snapshots
            .Select(each => each.Graph)
            .Select(graph => (PerEdge * graph.EdgeCount) + (perNode * graph.NodeCount) + (graph.Traffic?.Bytes ?? 0))
            .DefaultIfEmpty().Average();
    }
}
