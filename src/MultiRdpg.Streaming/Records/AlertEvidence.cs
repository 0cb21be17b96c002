namespace MultiRdpg.Streaming;

/// <summary>The series and the pairs behind an alert. Its size does not grow with the network.</summary>
/// <param name="Times">The times of up to 32 snapshots, oldest first, ending with the one that raised the alert.</param>
/// <param name="Series">Up to six series over those snapshots, the clearest first.</param>
/// <param name="Neighbourhood">Up to 60 pairs at the top nodes: some gained, some lost and some kept.</param>
/// <param name="Weighted">Whether the pairs' figures are mean weights, and not shares of snapshots.</param>
/// <param name="Directed">Whether each pair goes from its source to its target.</param>
public sealed record AlertEvidence(
    IReadOnlyList<DateTimeOffset> Times, IReadOnlyList<EvidenceSeries> Series, IReadOnlyList<EdgeChange> Neighbourhood,
    bool Weighted, bool Directed)
{
    /// <summary>For an alert about communities, the flows among them and the largest others, before and after.</summary>
    public FlowComparison? Flows { get; init; }
}

/// <summary>The mean edges in a snapshot, from the community of each row to that of each column.</summary>
/// <param name="Names">Up to eight communities, the alert's own first.</param>
/// <param name="Sizes">The members of each.</param>
/// <param name="Before">In the alert's earlier period. Symmetric unless direction is watched.</param>
/// <param name="After">In its later one.</param>
public sealed record FlowComparison(
    IReadOnlyList<string> Names, IReadOnlyList<int> Sizes, IReadOnlyList<IReadOnlyList<double>> Before,
    IReadOnlyList<IReadOnlyList<double>> After);

/// <summary>One measure of a node or of the whole network, in each of <see cref="AlertEvidence.Times"/>.</summary>
/// <param name="Node">The node's id, or null for the whole network.</param>
/// <param name="Measure">What was counted, in a few words: <c>partners</c>, <c>new partners</c>, <c>edges</c>.</param>
/// <param name="Values">One for each time.</param>
/// <param name="Low">The lower end of its usual range before the onset.</param>
/// <param name="High">The upper end.</param>
public sealed record EvidenceSeries(string? Node, string Measure, IReadOnlyList<double> Values, double Low, double High);
