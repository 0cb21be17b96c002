using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>What happened, as a signal tells it once the graphs have confirmed it.</summary>
/// <param name="Summary">A sentence or two. Every figure in it comes from the comparison.</param>
/// <param name="Nodes">Those that it is about, the clearest first. None for the network or for communities.</param>
/// <param name="Involvement">Every node's part in the edges that changed. Null if the graphs are no longer known.</param>
internal sealed record Account(string Summary, int[] Nodes, Involvement? Involvement)
{
    /// <summary>The network, or a node that was always there, has fallen silent.</summary>
    public bool IsPlainFailure { get; init; }

    /// <summary>See <see cref="Alert.Event"/>.</summary>
    public string? Event { get; init; }

    /// <summary>Each with its place in the partition.</summary>
    public (int Place, Community Record)[] Communities { get; init; } = [];

    /// <summary>For a split, the nodes of each part.</summary>
    public int[][] Parts { get; init; } = [];

    /// <summary>What the summary counts, if no unit's series shows that.</summary>
    public Series? Chart { get; init; }
}
