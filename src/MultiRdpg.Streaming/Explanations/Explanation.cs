using System.Security.Cryptography;
using System.Text;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Writes the records of alerts.</summary>
internal static class Explanation
{
    public static Alert Of(Diagnosis diagnosis, AlertKind kind)
    {
        var (lead, change) = (diagnosis.Lead, diagnosis.Lead.Change);
        var nodes = change.HasGraphs ? diagnosis.TopNodes() : [];
        var pairs = new ChangedPairs(change, nodes, lead.Outliers.Units);
        var communities = diagnosis.Communities?.Account.Communities ?? [];
        return New(change, kind, lead.Account.Summary, nodes) with
        {
            Signal = lead.Signal.Name,
            Event = lead.Account.Event,
            Communities = [.. communities.Select(each => each.Record)],
            Subjects = Subjects(diagnosis),
            TopEdges = pairs.Top(),
            Evidence = Evidence.Of(diagnosis, nodes, pairs),
        };
    }

    /// <param name="change">The snapshots since the return against those of the incident.</param>
    /// <param name="incident">The alert that this one ends.</param>
    /// <param name="sign">Which way the incident went.</param>
    /// <param name="series">The units that have come back, each with what its signal saw.</param>
    /// <param name="sinceOnset">The snapshots since the incident's onset.</param>
    /// <param name="isBeyond">Whether they came back from a fall, and went well above where they had been.</param>
    public static Alert OfRecovery(
        Comparison change, OpenIncident incident, int sign, (Unit Unit, Series Series)[] series, int sinceOnset, bool isBeyond)
    {
        var (recent, units) = (change.Recent, Array.ConvertAll(series, each => each.Unit));
        int[] communities = [.. units.Take(1).SelectMany(unit => unit.Communities)];
        int[] own = [.. units.SelectMany(unit => unit.Nodes.Reverse()).CountBy(node => node)
            .OrderByDescending(count => count.Value)
            .Select(count => count.Key)];
        bool IsConcerned(int node) => own.Length > 0 ? own.Contains(node)
            : communities.Length == 0 || communities.Contains(recent.Partition.Labels[node]);
        var involvement = Involvement.Of(
            change, -sign, weighted: false, (source, target) => IsConcerned(source) || IsConcerned(target));
        int[] concerned = own.Length > 0 ? own : [.. involvement.Ranked.Where(IsConcerned).Take(Outliers.Most)];
        int[] nodes = [.. concerned.Take(Diagnosis.NodesListed)];

        var who = own.Length > 0 ? change.Names(own)
            : communities.Length > 0
                ? string.Join(" and ", communities.Select(each => change.CommunityName(each, withSize: false)))
            : "The network";
        var lasted = change.Duration(recent.History.Time(change.Run - 1) - incident.OnsetTime);
        var summary = $"{who} {(own.Length + communities.Length > 1 ? "are" : "is")} "
            + $"{(isBeyond ? "back, and above normal," : "back to normal")} after {lasted}. It began with: {incident.Summary}";
        var pairs = new ChangedPairs(change, nodes, units);
        return New(change, AlertKind.Recovery, summary, nodes) with
        {
            Resolves = incident.Id,
            Impact = incident.Impact,
            Communities = [.. communities.Select(each =>
                recent.Partition.Record(each, recent.Partition.Busiest(each).Take(CommunityEdges.MembersListed)))],
            Subjects = [.. concerned.Select(node =>
                new Subject(change.Id(node), change.Directed ? involvement.Role(node) : SubjectRole.Both))],
            TopEdges = pairs.Top(),
            Evidence = Evidence.Of(change, series, age => age >= sinceOnset, nodes, pairs),
        };
    }

    /// <summary>For the homogeneity test, when no signal can say what it saw.</summary>
    public static Alert OfDifference(Comparison change)
    {
        var (before, after) = change.Degrees;
        int[] nodes = [.. Enumerable.Range(0, before.Length).Where(node => before[node] != after[node])
            .OrderByDescending(node => Math.Abs(new Figure(before[node], after[node]).RootChange)).Take(Diagnosis.NodesListed)];
        var (edges, pairs) = (change.Mean(age => change.Recent.Graph(age).EdgeCount), new ChangedPairs(change, nodes, []));
        var summary = "The paper's test finds that the snapshots differ. "
            + $"There are {Numbers.Count(edges.After, "edge")} {change.Per()}, against {Numbers.Text(edges.Before)} before.";
        return New(change, AlertKind.Change, summary, nodes) with
        {
            Signal = AllSignals.Model.Name,
            Subjects = [.. nodes.Select(node => new Subject(change.Id(node), SubjectRole.Both))],
            TopEdges = pairs.Top(),
            Evidence = Evidence.Of(change, [], change.Before.Contains, nodes, pairs),
        };
    }

    /// <summary>The nodes that each certain finding is about, and then the other ends of the edges that changed.</summary>
    private static Subject[] Subjects(Diagnosis diagnosis)
    {
        var change = diagnosis.Lead.Change;
        var accounts = diagnosis.Certain.Where(each => each == diagnosis.Lead || each.Family == SourceFamily.Nodes)
            .Select(each => each.Account).ToArray();
        IEnumerable<(int Node, Involvement? In)> Of(Account account, IEnumerable<int> nodes) =>
            nodes.Select(node => (node, account.Involvement));
        var lead = accounts[0];
        var involved = lead.Involvement?.Ranked.Take(Outliers.Most) ?? [];
        return [.. Of(lead, lead.Nodes.Concat(involved).Concat(lead.Parts.SelectMany(part => part)))
            .Concat(accounts.Skip(1).SelectMany(account => Of(account, account.Nodes)))
            .DistinctBy(each => each.Node).Take(Outliers.Most)
            .Select(each => new Subject(
                change.Id(each.Node), change.Directed && each.In is { } part ? part.Role(each.Node) : SubjectRole.Both))];
    }

    // People read these means, and 0.8 should not come as 0.7999999999999998.
    private static Alert New(Comparison change, AlertKind kind, string summary, int[] nodes) => new(
        Id(change.Recent, kind), change.Recent.SequenceOf(change.Run - 1), change.Recent.History.Time(change.Run - 1),
        Phrases.Sentence(summary),
        Array.ConvertAll(nodes, node => new NodeChange(
            change.Id(node), Math.Round(change.Degrees.Before[node], 4), Math.Round(change.Degrees.After[node], 4))))
    {
        Kind = kind,
        Before = Periods.Stated(change.Recent, change.Before),
        After = Periods.Stated(change.Recent, change.After),
    };

    // The time tells apart two lives of one stream, each of which counts from 0.
    private static string Id(Recent recent, AlertKind kind)
    {
        var (prefix, newest) = (kind == AlertKind.Spike ? "spike/" : "", recent.Window[^1]);
        var text = FormattableString.Invariant($"{prefix}{recent.Sequence}/{newest.Time.UtcTicks}/{newest.Stream}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 16));
    }
}
