using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Reports.History;

/// <summary>A node or a community that was found.</summary>
/// <param name="Stream">Its stream.</param>
/// <param name="Id">Its id.</param>
/// <param name="Community">Null for a node.</param>
internal sealed record FoundName(string Stream, string Id, Community? Community);

/// <summary>
/// Finds nodes and communities by a part of their names. It holds only what it is asked for, however many match.
/// </summary>
/// <param name="text">The part, in any case.</param>
/// <param name="streams">Where to look.</param>
internal sealed class NameSearch(string text, IReadOnlyList<NameSearch.Source> streams)
{
    public static NameSearch In(StreamDetail stream, string text) =>
        new(text, [Source.Of(stream.View, stream.Network, stream.Communities)]);

    public IEnumerable<FoundName> Communities() =>
        from stream in streams
        from community in stream.Communities.Concat(stream.Alerts.Reverse().SelectMany(past => past.Alert.Communities))
            .Where(each => each.Id is not null && (Matches(each.Name) || Matches(each.Id))).DistinctBy(each => each.Id)
        select new FoundName(stream.Name, community.Id!, community);

    /// <summary>Those whose id is the whole text come first.</summary>
    public IEnumerable<FoundName> Nodes() => Nodes(IsWhole).Concat(Nodes(id => Matches(id) && !IsWhole(id)));

    private IEnumerable<FoundName> Nodes(Func<string, bool> matches) =>
        from stream in streams
        from id in stream.Nodes.Where(matches)
            .Concat(stream.Alerts.SelectMany(past => past.Nodes).Where(matches).Distinct().Where(id => !stream.Has(id)))
        select new FoundName(stream.Name, id, null);

    private bool Matches(string name) => name.Contains(text, StringComparison.OrdinalIgnoreCase);

    private bool IsWhole(string name) => name.Equals(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The names of one stream.</summary>
    /// <param name="Name">The stream.</param>
    /// <param name="Nodes">Those of its kept snapshots, if they are at hand.</param>
    /// <param name="Has">Whether an id is among them.</param>
    /// <param name="Communities">Its communities, or the largest.</param>
    /// <param name="Alerts">Its alerts, which may name others.</param>
    internal sealed record Source(
        string Name, IEnumerable<string> Nodes, Func<string, bool> Has, IReadOnlyList<Community> Communities, PastAlert[] Alerts)
    {
        public static Source Of(StreamView stream, KeptNetwork? network, IReadOnlyList<Community> communities) =>
            new(stream.Name, network?.Nodes ?? [], id => network?.PlaceOf(id) >= 0, communities, stream.Alerts);
    }
}
