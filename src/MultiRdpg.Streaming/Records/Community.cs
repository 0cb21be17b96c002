namespace MultiRdpg.Streaming;

/// <summary>Nodes that belong together, because a table says so or because they mostly talk to each other.</summary>
/// <param name="Name">For a person: <c>sales</c>, or for a learnt one <c>ann's community</c>.</param>
/// <param name="Size">How many members it has in the window.</param>
/// <param name="Members">In an alert up to 100, the most involved first. In a map all, the busiest first.</param>
public sealed record Community(string Name, int Size, IReadOnlyList<string> Members)
{
    /// <summary>
    /// The same from snapshot to snapshot and across restarts: a given community's name, or <c>community 3</c>. Null for
    /// a part of one.
    /// </summary>
    public string? Id { get; init; }
}

/// <summary>A stream's largest communities in one snapshot. Its size does not grow with the network.</summary>
/// <param name="Learnt">Whether they were learnt, and not given.</param>
/// <param name="Count">How many communities there are in all.</param>
/// <param name="Revision">Changes when members join, leave or move, and so <see cref="Detector.Communities"/> is new.</param>
/// <param name="Largest">Up to twelve, the largest first, each with its three busiest members.</param>
/// <param name="Flows">The edges from the community of each row to that of each column; symmetric without direction.</param>
public sealed record CommunityOverview(
    bool Learnt, int Count, long Revision, IReadOnlyList<Community> Largest, IReadOnlyList<IReadOnlyList<double>> Flows);

/// <summary>All of a stream's communities, and where the model puts each member.</summary>
/// <param name="Learnt">Whether they were learnt, and not given.</param>
/// <param name="Revision">As <see cref="CommunityOverview.Revision"/>.</param>
/// <param name="Communities">The largest first.</param>
/// <param name="Positions">Each member's row of U, by its id.</param>
public sealed record CommunityMap(
    bool Learnt, long Revision, IReadOnlyList<Community> Communities,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Positions);
