namespace MultiRdpg.Streaming;

/// <summary>A change, dated and explained.</summary>
/// <param name="Id">The same whenever the same snapshot raises the alert again, so consumers can drop repeats.</param>
/// <param name="OnsetSequence">The first changed snapshot.</param>
/// <param name="OnsetTime">That snapshot's time.</param>
/// <param name="Summary">What happened, in one sentence.</param>
/// <param name="TopNodes">Up to ten nodes, those that changed most first.</param>
public sealed record Alert(
    string Id, long OnsetSequence, DateTimeOffset OnsetTime, string Summary, IReadOnlyList<NodeChange> TopNodes);

/// <summary>A node behind a change.</summary>
/// <param name="Id">The node's id.</param>
/// <param name="Before">Its mean degree before the onset.</param>
/// <param name="After">Its mean degree since.</param>
public sealed record NodeChange(string Id, double Before, double After);
