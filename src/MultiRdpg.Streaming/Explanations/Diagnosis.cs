using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>All signals that show one event: which of them gives the best account, and who is to blame.</summary>
internal sealed class Diagnosis
{
    public const int NodesListed = 10;

    private readonly Scan _scan;

    /// <param name="scan">All findings.</param>
    /// <param name="showing">Those of this event, the strongest first; one at least.</param>
    public Diagnosis(Scan scan, ConfirmedFinding[] showing)
    {
        (_scan, Showing) = (scan, showing);

        // Weaker findings only add to the picture. But the model's account is the vaguest, so any other goes before it.
        var leading = Array.FindAll(showing, each => Reaches(each) && each.Signal is not ModelSignal);
        leading = leading.Length > 0 ? leading : Array.FindAll(showing, Reaches) is [_, ..] model ? model : showing;
        var community = Array.Find(leading, each => each.Family == SourceFamily.Communities);
        var nodes = Array.Find(
            leading.Any(each => each.Family == SourceFamily.Nodes) ? leading : showing,
            each => each.Family == SourceFamily.Nodes);
        var failure = Array.Find(showing, each => each.Account.IsPlainFailure);
        Lead = Array.Find(
            leading,
            each => each.Signal is NetworkSignal signal
                && (!each.Change.HasGraphs
                    || (signal.IsBroad(each.Change) && !IsDueTo(community, each) && !IsDueToFailure(failure, each))))
            ?? (failure is null ? Array.Find(leading, each => each.Signal is CoordinationSignal or SplitSignal) : null)
            ?? (community is not null && !IsDueToFew(community, failure ?? nodes) && Holds(community, failure)
                ? community
                : failure ?? nodes)
            ?? leading[0];
        Communities = Lead.Family == SourceFamily.Communities ? Lead : Lead.Family == SourceFamily.Nodes ? community : null;
    }

    /// <summary>The strongest first.</summary>
    public ConfirmedFinding[] Showing { get; }

    /// <summary>
    /// The one that tells what happened. That is the widest account that holds: the network's if most nodes took part, a
    /// community's unless a few nodes explain it, and otherwise the clearest of the nodes'.
    /// </summary>
    public ConfirmedFinding Lead { get; }

    /// <summary>The one that says which communities are concerned, if any are.</summary>
    public ConfirmedFinding? Communities { get; }

    public bool IsPlainFailure => Showing.Any(each => each.Account.IsPlainFailure);

    /// <summary>The lead, and the others that would have alerted on their own.</summary>
    public IEnumerable<ConfirmedFinding> Certain => Showing.Where(Reaches).Prepend(Lead).Distinct();

    /// <summary>
    /// The nodes that changed, the clearest first. A few that the summary names come first. The others are ranked by all signals
    /// together. One that is too weak to alert has less of a say, and adds no node.
    /// </summary>
    public int[] TopNodes()
    {
        var (blame, strongest) = (new Dictionary<int, double>(), Showing.Max(Strength));
        var isLocal = Lead.Family != SourceFamily.Network;
        var told = Showing.Where(each => each == Lead || (isLocal ? each.Family != SourceFamily.Network : Reaches(each)));
        foreach (var each in told.OrderByDescending(Certain.Contains))
        {
            var isCertain = Certain.Contains(each);
            foreach (var (node, share) in Blamed(each).Where(blamed => isCertain || blame.ContainsKey(blamed.Key)))
            {
                blame[node] = blame.GetValueOrDefault(node) + (share * share * Strength(each) / strongest);
            }
        }

        return [.. Lead.Account.Nodes.Take(Lead.Account.Nodes.Length <= NodesListed / 2 ? NodesListed : 1)
            .Union(blame.OrderByDescending(each => each.Value).Select(each => each.Key))
            .Take(NodesListed)];
    }

    /// <summary>Whose baseline starts afresh, so that the event does not stand out again.</summary>
    public static Participants With(Participants known, IEnumerable<ConfirmedFinding> findings)
    {
        foreach (var each in findings)
        {
            var recent = each.Change.Recent;
            int[] nodes = [.. each.Outliers.Affected.SelectMany(unit => unit.Nodes).Union(each.Account.Nodes).Order()];
            var ids = IdOrder.Union(known.Nodes, Array.ConvertAll(nodes, each.Change.Id));
            var communities = each.Outliers.Affected.SelectMany(unit => unit.Communities)
                .Union(each.Account.Communities.Select(c => c.Place));
            known = new()
            {
                Everyone = known.Everyone || ids.Length > Math.Max(2 * Outliers.Most, recent.Active.Count / 2),
                Nodes = ids.Length > 2 * Outliers.Most ? known.Nodes : ids,
                Communities = [.. known.Communities.Union(communities.Select(community => recent.Partition.Ids[community]))],
                Network = each.Family == SourceFamily.Network ? [.. known.Network.Union([each.Signal.Name])] : known.Network,
            };
        }

        return known;
    }

    /// <summary>Whether the nodes that failed, if any did, are members of communities that fell too.</summary>
    private static bool Holds(ConfirmedFinding community, ConfirmedFinding? failure) =>
        failure is null || (community.Finding.Sign < 0
        && failure.Account.Nodes.Take(1).Any(node =>
            community.Account.Communities.Any(each => each.Place == failure.Change.Recent.Partition.Labels[node])));

    /// <summary>Whether nearly all of a change in the network's edges is that of one community's.</summary>
    private static bool IsDueTo(ConfirmedFinding? community, ConfirmedFinding network) =>
        network.Signal is EdgesSignal && !network.Account.IsPlainFailure && community?.Finding.Sign == network.Finding.Sign
        && community.Account.Involvement?.Total > Tuning.PlainShare * network.Account.Involvement?.Total;

    /// <summary>Whether half of a change in the network is that of a few nodes that failed. All their partners feel it.</summary>
    private static bool IsDueToFailure(ConfirmedFinding? failure, ConfirmedFinding network) =>
        failure?.Family == SourceFamily.Nodes && failure.Account.Nodes.Length <= Tuning.GroupSizes[1]
        && network.Account.Involvement?.LiesMostlyAt(failure.Account.Nodes) == true;

    /// <summary>Whether half of a community's change goes away without the one node, or the few, that stand out most.</summary>
    private static bool IsDueToFew(ConfirmedFinding community, ConfirmedFinding? nodes)
    {
        var (involvement, size) = (community.Account.Involvement, community.Account.Communities.Sum(each => each.Record.Size));
        return nodes is not null && involvement is not null
            && involvement.LiesMostlyAt(
                nodes.Account.Nodes.Take(Math.Clamp((int)(size / Tuning.VolumeRatio), 1, Tuning.GroupSizes[1])));
    }

    /// <summary>Each node's part in one finding, up to 1.</summary>
    private static IEnumerable<KeyValuePair<int, double>> Blamed(ConfirmedFinding each)
    {
        if (each.Family == SourceFamily.Nodes || each.Account.Involvement is not { } involvement)
        {
            // A node's share of the edges also moves when only the others do.
            return each.Outliers.Blame.Where(blamed => each.Signal is not DegreeSignal
                || each.Finding.Sign * (each.Change.Degrees.After[blamed.Key] - each.Change.Degrees.Before[blamed.Key]) > 0);
        }

        int[] ranked = [.. involvement.Ranked.Take(Outliers.Most)];
        return ranked.Select(node => KeyValuePair.Create(node, involvement[node] / involvement[ranked[0]]));
    }

    private bool Reaches(ConfirmedFinding each) => _scan.Reaches(each.Finding);

    // A surprise is 0 where all findings together would show as much in every snapshot, so weaker ones lie below it.
    private double Strength(ConfirmedFinding each) => Math.Max(1, each.Finding.Surprise + _scan.Threshold);
}
