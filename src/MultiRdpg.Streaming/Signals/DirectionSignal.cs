using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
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

    public override double HeadStart(int sign) => Tuning.DirectionHeadStart;

    public override string Describe(Comparison change, Subjects subjects)
    {
        var nodes = subjects.Own;
        var chosen = nodes.ToHashSet();
        var pairs = Array.FindAll(change.PairsAt(nodes), pair => chosen.Contains(sent ? pair.Source : pair.Target));
        string Share(double count, double[] degrees) => Phrases.Percent(count / Math.Max(1e-9, nodes.Sum(node => degrees[node])));
        var (verb, whose) = nodes.Length > 1
            ? (sent ? "send to" : "receive from", "their")
            : (sent ? "sends to" : "receives from", "its");
        return $"{change.Names(nodes)} now {verb} {Share(pairs.Sum(pair => pair.Share.After), change.Degrees.After)} "
            + $"of {whose} partners, against {Share(pairs.Sum(pair => pair.Share.Before), change.Degrees.Before)} before.";
    }

    protected override Row Count(Recent recent, int age, int past) =>
        new(recent.OnWindowNodes(age, recent.Graph(age).Counted(Name, Partners)), recent.Degrees(age));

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
