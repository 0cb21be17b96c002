using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Says what happened to a community that stands out. One event moves several of its counts, and whichever showed it first, it is
/// told by the one that moved most: its edges within, outside or together, or those with one other community.
/// </summary>
internal sealed class CommunityEvents
{
    private readonly Comparison _change;

    // The edges from one label to another.
    private readonly Dictionary<(int From, int To), Figure> _flows = [];

    // How much the rest of the network grew. Sentences give plain counts, but what moved most is judged without it.
    private readonly double _growth;

    private CommunityEvents(Comparison change, int[] communities)
    {
        _change = change;
        var (all, own, labels) = (default(Figure), default(Figure), change.Recent.Partition.Labels);
        change.ForEachEdge(directed: true, weighted: false, (source, target, figure) =>
        {
            var key = (From: labels[source], To: labels[target]);
            all += figure;
            var isOwn = communities.Contains(key.From) || communities.Contains(key.To);
            own += isOwn ? figure : default;

            // Of the other communities, only the edges within and outside matter.
            ReadOnlySpan<(int, int)> keys = isOwn || key.From == key.To
                ? [key]
                : [(key.From, Partition.None), (Partition.None, key.To)];
            foreach (var each in keys)
            {
                _flows[each] = _flows.GetValueOrDefault(each) + figure;
            }
        });
        var rest = all.Before > 2 * own.Before ? all + (own * -1) : all;
        _growth = rest is { Before: > 0, After: > 0 } ? rest.After / rest.Before : 1;
    }

    /// <summary>Null if none of the unit's counts moved enough.</summary>
    public static Account? Describe(Comparison change, Unit unit, int sign)
    {
        var events = new CommunityEvents(change, unit.Communities);
        var partners = unit.Kind == UnitKind.CommunityPair
            ? [unit.Target]
            : events._flows.Keys.Where(key => key.From == unit.Source || key.To == unit.Source)
                .SelectMany(key => new[] { key.From, key.To }).Except([Partition.None, unit.Source]);
        var best = partners.Select(other => events.FlowWith(unit.Source, other))
            .Concat(unit.Communities.SelectMany(events.OfOne)
                .Where(edges => unit.Kind == UnitKind.Community || events.Moved(edges) * sign > 0))
            .Where(edges => change.Confirms(events.Mean(edges), Math.Sign(events.Moved(edges))))
            .OrderByDescending(edges => Math.Abs(events.Moved(edges))).Cast<CommunityEdges?>().FirstOrDefault();
        return best is { } found ? events.Tell(events.MostAffectedFirst(found)) : null;
    }

    /// <summary>Where neither is the sender, the community whose outside edges changed by more comes first.</summary>
    private CommunityEdges MostAffectedFirst(CommunityEdges edges)
    {
        double Affected(int community) => Mean(new(EdgeScope.Outside, community)).RootChange * Mean(edges).Sign;
        return edges.Scope == EdgeScope.Between && Affected(edges.Other) > Affected(edges.One)
            ? new(edges.Scope, edges.Other, edges.One)
            : edges;
    }

    private Figure Mean(CommunityEdges edges) =>
        Figure.Sum(_flows.Where(each => edges.Holds(each.Key.From, each.Key.To)).Select(each => each.Value));

    private Figure Adjusted(CommunityEdges edges) => Mean(edges) is var (before, after) ? new(before * _growth, after) : default;

    private double Moved(CommunityEdges edges) => Adjusted(edges).RootChange;

    /// <summary>
    /// All its edges count as one only if those within and those outside moved alike: each by half as much at least.
    /// </summary>
    private IEnumerable<CommunityEdges> OfOne(int community)
    {
        CommunityEdges within = new(EdgeScope.Within, community), outside = new(EdgeScope.Outside, community);
        double Ratio(CommunityEdges edges) => Adjusted(edges) is var figure ? figure.Change / (figure.Before + figure.After) : 0;
        return Ratio(within) / Ratio(outside) is not (< 0.5 or > 2) ? [new(EdgeScope.All, community)] : [within, outside];
    }

    /// <summary>One way, if nearly all of the change goes that way.</summary>
    private CommunityEdges FlowWith(int one, int other)
    {
        CommunityEdges there = new(EdgeScope.OneWay, one, other), back = new(EdgeScope.OneWay, other, one);
        var share = _change.Directed ? Adjusted(there).Change / (Adjusted(there).Change + Adjusted(back).Change) : double.NaN;
        return share > Tuning.PlainShare ? there : 1 - share > Tuning.PlainShare ? back : new(EdgeScope.Between, one, other);
    }

    private Account Tell(CommunityEdges edges)
    {
        var (figure, per) = (Mean(edges), _change.Per());
        var (way, one) = (figure.Sign > 0 ? "rose" : "fell", _change.CommunityName(edges.One));
        var (name, summary) = edges.Scope switch
        {
            EdgeScope.Between when Merger(edges) is { } share => ("merge",
                $"{one} and {_change.CommunityName(edges.Other)} merged: {Numbers.Percent(share.After)} of their edges now run "
                + $"between them, against {Numbers.Percent(share.Before)} before."),
            EdgeScope.OneWay => ($"flow-{way}",
                $"{one} wrote {(figure.Sign > 0 ? "" : "less ")}to {_change.CommunityName(edges.Other)}: "
                + $"{Numbers.Count(figure.After, "contact")} {per}, against {Numbers.Text(figure.Before)} usually."),
            _ => ($"{(edges.Scope == EdgeScope.All ? "activity" : "flow")}-{way}",
                $"The edges {edges.Where(each => _change.CommunityName(each))} {Numbers.Moved(figure)} {per}."),
        };
        return edges.Account(_change, summary, name, figure.Sign);
    }

    /// <summary>
    /// The share of two communities' edges that run between them, if they now mix nearly as if they were one, and did less than
    /// half as much before.
    /// </summary>
    private Figure? Merger(CommunityEdges between)
    {
        Figure one = Mean(new(EdgeScope.Within, between.One)), other = Mean(new(EdgeScope.Within, between.Other));
        var both = Mean(between);
        var (share, part) = (both / (one + other + both), (one + (both * 0.5)) / (one + other + both));
        var mixed = Tuning.PlainShare * 2 * part.After * (1 - part.After);
        return share.After >= mixed && 2 * share.Before < mixed ? share : null;
    }
}
