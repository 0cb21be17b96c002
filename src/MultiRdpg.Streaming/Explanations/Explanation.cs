using System.Security.Cryptography;
using System.Text;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Turns a diagnosis into an alert.</summary>
internal static class Explanation
{
    /// <summary>
    /// The signal that an alert names when only the permutation test, or the homogeneity test, shows the change.
    /// </summary>
    public const string ModelSignal = "model";

    private const double MajorShare = 0.1;

    public static Alert Of(Diagnosis diagnosis, long sequence, AlertKind kind)
    {
        var (change, nodes, lead) = (diagnosis.Change, diagnosis.Nodes, diagnosis.Lead);
        var units = lead is null ? [] : Array.ConvertAll(lead.Units, each => each.Unit);
        var summary = (diagnosis.IsLocal ? Replacement.Describe(change, nodes) : null)
            ?? lead?.Finding.Signal.Describe(change, new(lead.Finding.Sign > 0, units, nodes))
            ?? DescribeModel(change, nodes);
        var pairs = new ChangedPairs(change, nodes, units);
        return New(change, sequence, kind, summary, nodes) with
        {
            Impact = !diagnosis.IsLocal || IsMajor(change, nodes) ? Impact.Major : Impact.Minor,
            Signal = lead?.Finding.Signal.Name ?? ModelSignal,
            TopEdges = pairs.Top(),
            Evidence = Evidence.Of(diagnosis, pairs),
        };
    }

    /// <param name="recent">The snapshots.</param>
    /// <param name="signal">The signal that led the incident.</param>
    /// <param name="forecast">Its forecast.</param>
    /// <param name="units">The units that have come back.</param>
    /// <param name="incident">The alert that this one ends.</param>
    /// <param name="sequence">The newest snapshot's.</param>
    /// <param name="sinceOnset">The snapshots since the incident's onset.</param>
    /// <param name="run">Those since the units came back.</param>
    public static Alert OfRecovery(
        Recent recent, ISignal signal, Forecast forecast, Unit[] units, OpenIncident incident, long sequence, int sinceOnset,
        int run)
    {
        var change = new Comparison(recent, run, age => age >= sinceOnset);
        int[] nodes = signal is INetworkSignal network
            ? Blame.Top(network.Contributions(change), above: 0)
            : [.. units.SelectMany(unit => unit.Nodes.Reverse()).CountBy(node => node).OrderByDescending(count => count.Value)
                .Select(count => count.Key).Take(Blame.NodesListed)];
        var who = signal is INetworkSignal ? "The network is" : $"{change.Names(nodes)} {(nodes.Length > 1 ? "are" : "is")}";
        var summary =
            $"{who} back to normal after {Phrases.Count(sinceOnset - run, "snapshot")}. It began with: {incident.Summary}";
        var pairs = new ChangedPairs(change, nodes, units);
        return New(change, sequence, AlertKind.Recovery, summary, nodes) with
        {
            Resolves = incident.Id,
            Impact = incident.Impact,
            Signal = signal.Name,
            TopEdges = pairs.Top(),
            Evidence = Evidence.Of(
                change, units.Select(unit => (unit, forecast.Series(unit, sinceOnset))), age => age >= sinceOnset, nodes, pairs),
        };
    }

    // People read these means, and 0.8 should not come as 0.7999999999999998.
    private static Alert New(Comparison change, long sequence, AlertKind kind, string summary, int[] nodes) => new(
        Id(change.Recent.Window[^1], sequence, kind), sequence - change.Run + 1, change.Recent.Window[^change.Run].Time,
        Phrases.Sentence(summary),
        Array.ConvertAll(nodes, node => new NodeChange(
            change.Id(node), Math.Round(change.Degrees.Before[node], 4), Math.Round(change.Degrees.After[node], 4))))
    {
        Kind = kind,
    };

    private static string DescribeModel(Comparison change, int[] nodes)
    {
        var (before, after) = change.Mean(age => change.Recent.Window[change.Recent.Index(age)].Graph.EdgeCount);
        var where = nodes.Length > 0 ? $", most at {change.Names([.. nodes.Take(3)])}" : "";
        return $"The pattern of who talks to whom changed{where}. " + (before > 0 && Math.Abs(after - before) > before / 4
            ? $"Edges {Phrases.Moved(before, after)} a snapshot."
            : $"There are {Phrases.Count(after, "edge")} a snapshot, against {Phrases.Number(before)} before.");
    }

    /// <summary>
    /// Whether the nodes have a large share of the edges or the weight, or one that was always there has fallen silent.
    /// </summary>
    private static bool IsMajor(Comparison change, int[] nodes)
    {
        bool Carry(double[] totals) => nodes.Sum(node => totals[node]) >= MajorShare * totals.Sum() / 2;
        var (degrees, strengths) = (change.Degrees, change.Recent.Options.Weighted ? change.Strengths() : change.Degrees);
        return Carry(degrees.Before) || Carry(degrees.After) || Carry(strengths.Before) || Carry(strengths.After)
            || nodes.Any(node => degrees.After[node] == 0
                && change.Mean(age => age < change.Recent.Count && change.Recent.Degrees(age)[node] == 0 ? 1 : 0).Before == 0);
    }

    // The time tells apart two lives of one stream, each of which counts from 0.
    private static string Id(KeptSnapshot snapshot, long sequence, AlertKind kind) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant(
            $"{(kind == AlertKind.Spike ? "spike/" : "")}{sequence}/{snapshot.Time.UtcTicks}/{snapshot.Stream}"))).AsSpan(0, 16));
}
