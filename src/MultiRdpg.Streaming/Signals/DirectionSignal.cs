using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The share of its partners that each node sends to, or that it receives from: "ann now receives from 0% of its partners,
/// against 70% before."
/// </summary>
internal sealed class DirectionSignal(bool sent) : NodeCountSignal
{
    public override string Name => sent ? "share sent" : "share received";

    public override Moves Watches => Moves.Falls;

    protected override string Measure => sent ? "partners sent to" : "partners received from";

    public override bool IsOn(DetectorOptions options) => options.Directed;

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        // The share also falls when a node merely gains partners the other way, and that is for the other signals.
        var all = change.PairsAt(outliers.Nodes).ToLookup(pair => sent ? pair.Source : pair.Target);
        var nodes = Array.FindAll(outliers.Nodes, node =>
            change.Degrees.After[node] > 0 && Figure.Sum(all[node].Select(pair => pair.Share)) is { Sign: < 0, Effect: >= 0.5 });
        PairChange[] pairs = [.. nodes.SelectMany(node => all[node])];
        var share = Figure.Sum(pairs.Select(pair => pair.Share))
            / new Figure(nodes.Sum(node => change.Degrees.Before[node]), nodes.Sum(node => change.Degrees.After[node]));
        var (verb, whose) = nodes.Length > 1
            ? (sent ? "send to" : "receive from", "their")
            : (sent ? "sends to" : "receives from", "its");
        return !change.Directed || !change.Confirms(share, -1) ? null : new(
            $"{change.Names(nodes)} now {verb} {Numbers.Percent(share.After)} of {whose} partners, "
            + $"against {Numbers.Percent(share.Before)} before.",
            nodes, Involvement.Of(change, change.PairsAt(nodes), pair => Math.Abs(pair.Share.Change)));
    }

    protected override Row Count(Recent recent, int age, int past) =>
        new(recent.BySlot(age, recent.Graph(age).Counted(Name, Partners)), recent.Degrees(age));

    protected override int Ages(Recent recent) => recent.CountWithTraffic;

    private float[] Partners(KeptGraph graph)
    {
        var counts = graph.NewRow();
        foreach (var (e, low, high) in graph.Pairs.Each)
        {
            counts[sent ? low : high] += graph.Forward(e) != 0 ? 1 : 0;
            counts[sent ? high : low] += graph.Backward(e) != 0 ? 1 : 0;
        }

        return counts;
    }
}
