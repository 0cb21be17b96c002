using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The typical weight of each node's edges, for networks in which pairs come and go: "The mean weight of the edges of ann rose
/// 8-fold, from 2 to 16."
/// </summary>
internal sealed class NodeWeightSignal : NodeMeanSignal
{
    public override string Name => "node weight";

    public override Moves Watches => Moves.Both;

    protected override string Measure => "typical weight of an edge";

    protected override bool IsOfWeights => true;

    public override bool IsOn(DetectorOptions options) => options.Weighted;

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var pairs = change.PairsAt(outliers.Nodes);
        var total = Figure.Sum(pairs.Select(pair => pair.Weight));
        var weight = total / Figure.Sum(pairs.Select(pair => pair.Share));

        // The mean also moves when light edges merely come or go, but the total then stays.
        var totalStays = total.Effect < change.Recent.Options.MinEffect || (total.Sign != weight.Sign && weight.Effect < 1);
        var isUnclear = !change.Weighted || totalStays || 2 * total.Effect < Math.Min(1, weight.Effect)
            || Math.Min(weight.Before, weight.After) == 0;
        return isUnclear || !change.Confirms(weight, outliers.Sign) ? null : new(
            $"The mean weight of the edges of {change.Names(outliers.Nodes)} {Numbers.Moved(weight)}.", outliers.Nodes,
            Involvement.Of(change, pairs, pair => outliers.Sign * (pair.Weight.After - (pair.Share.After * weight.Before))));
    }

    protected override float[] Sums(Recent recent, int age, int past) =>
        recent.Graph(age).Counted(Name, graph => EdgeScores.Sums(graph, new Logarithm(graph)));

    protected override int Ages(Recent recent) => recent.CountWithTraffic;

    private readonly struct Logarithm(KeptGraph graph) : IEdgeScore
    {
        public float Of(int pair, int low, int high) =>
            (float)Math.Log(Math.Max(float.Epsilon, (double)graph.Forward(pair) + graph.Backward(pair)));
    }
}
