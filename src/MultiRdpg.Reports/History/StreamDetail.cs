using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Reports.History;

/// <summary>All that can be said of one stream.</summary>
/// <param name="View">Its results and alerts.</param>
/// <param name="Network">Its kept snapshots; null if they cannot be had here.</param>
/// <param name="Options">Its options; null if another worker has it.</param>
/// <param name="Settings">Its settings as text, as far as they are known.</param>
internal sealed record StreamDetail(
    StreamView View, KeptNetwork? Network, DetectorOptions? Options, IReadOnlyList<string> Settings)
{
    /// <summary>What is not known, and why.</summary>
    public string? Gap { get; init; }

    /// <summary>Its communities; without the network, the largest of its newest result, with a few members each.</summary>
    public IReadOnlyList<Community> Communities => Network?.Communities ?? View.Summary?.Latest.Communities?.Largest ?? [];

    /// <summary>By its id or its name. One that is gone is taken from the newest alert that has it.</summary>
    public Community? Community(string key) => Known().FirstOrDefault(each => each.Id == key || each.Name == key);

    public Community? CommunityOf(string node) =>
        (Network is null ? Known() : Communities).FirstOrDefault(each => each.Id is not null && each.Members.Contains(node));

    /// <summary>The changes and recoveries that name it, the newest first.</summary>
    public PastAlert[] AlertsOfNode(string node) => [.. Lasting().Where(past => past.Nodes.Contains(node))];

    public PastAlert[] AlertsOfCommunity(Community community) =>
        [.. Lasting().Where(past => past.Communities.Contains(community.Id ?? community.Name))];

    private IEnumerable<PastAlert> Lasting() => View.Alerts.Reverse().Where(past => !past.IsSpike);

    private IEnumerable<Community> Known() => Communities.Concat(Lasting().SelectMany(past => past.Alert.Communities));
}
