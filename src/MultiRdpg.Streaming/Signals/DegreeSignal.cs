using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Each node's partners: "payments fell silent, after 9 partners a day."</summary>
internal sealed class DegreeSignal : NodeCountSignal
{
    public override string Name => "degree";

    public override Moves Watches => Moves.Both;

    protected override string Measure => "partners";

    public override Account? Describe(Comparison change, Outliers outliers) => Describe(change, outliers.Nodes, outliers.Sign);

    /// <summary>Of those nodes whose number of partners moved this way.</summary>
    public static Account? Describe(Comparison change, int[] nodes, int sign)
    {
        var ((before, after), recent) = (change.Degrees, change.Recent);
        nodes = Array.FindAll(nodes, node => change.Confirms(new(before[node], after[node]), sign));
        if (nodes.Length == 0)
        {
            return null;
        }

        bool IsSilent(int node) => after[node] == 0;
        bool IsNew(int node) =>
            Enumerable.Range(change.Run, recent.Window.Count - change.Run).All(age => recent.Degree(age, node) == 0);
        var plain = Array.Exists(nodes, node => IsSilent(node) && WasAlwaysThere(change, node));
        nodes = plain || IsSilent(nodes[0]) ? Array.FindAll(nodes, IsSilent)
            : IsNew(nodes[0]) ? Array.FindAll(nodes, IsNew)
            : nodes;
        var pairs = change.PairsAt(nodes);
        var involvement = Involvement.Of(change, pairs, pair => sign * pair.Share.Change);
        var partners = new Figure(nodes.Average(node => before[node]), nodes.Average(node => after[node]));
        var (names, rate) = (change.Names(nodes), change.Per() + (nodes.Length > 1 ? " on average" : ""));
        if (partners.After == 0)
        {
            var summary = $"{names} fell silent, after {Numbers.Count(partners.Before, "partner")} {rate}.";
            return (Replacement.Describe(change, nodes[0]) ?? new(summary, nodes, involvement)) with { IsPlainFailure = plain };
        }

        var way = new Way(change, nodes, pairs, involvement);
        partners = way.IsOneWay ? Figure.Sum(way.Pairs.Select(pair => pair.Share)) * (1.0 / nodes.Length) : partners;
        var (was, now) = (Numbers.Text(partners.Before), Numbers.Count(partners.After, "partner"));
        return !change.Confirms(partners, sign) ? null : new(
            way.IsOneWay ? $"{names} {way.Verb} {now} {rate}, against {was} before."
            : nodes.All(IsNew) ? $"{names} appeared, with {now} {rate}."
            : $"{names} went from {was} to {now} {rate}.",
            nodes, involvement);
    }

    protected override Row Count(Recent recent, int age, int past) => new(recent.Degrees(age), null, recent.Graph(age).Volume);

    /// <summary>In every snapshot of the window that could have shown it, but for its own earlier failures.</summary>
    private static bool WasAlwaysThere(Comparison change, int node)
    {
        var recent = change.Recent;
        var failures = Array.FindAll(recent.Exclusions, each => each.HasEnded && each.Of.HasNode(change.Id(node)));
        int[] ages = [.. Enumerable.Range(change.Run, Math.Max(0, recent.Count - change.Run))
            .Where(age => !recent.IsQuiet(age) && !failures.Any(failure => failure.Excludes(age)))];
        return ages.Length >= Tuning.WarmUp && ages.All(age => recent.Degree(age, node) > 0)
            && change.After.Count(age => !recent.IsQuiet(age)) > 1;
    }
}
