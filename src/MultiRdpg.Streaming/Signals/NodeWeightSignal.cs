using MultiRdpg.Streaming.Comparisons;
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

    public override bool CountsEdges => false;

    protected override string Measure => "typical weight of an edge";

    protected override bool Logarithmic => true;

    public override bool IsOn(DetectorOptions options) => options.Weighted;

    public override double HeadStart(int sign) => Tuning.NodeWeightHeadStart;

    public override string Describe(Comparison change, Subjects subjects)
    {
        var pairs = change.PairsAt(subjects.Own);
        var before = pairs.Sum(pair => pair.Weight.Before) / Math.Max(1e-9, pairs.Sum(pair => pair.Share.Before));
        var after = pairs.Sum(pair => pair.Weight.After) / Math.Max(1e-9, pairs.Sum(pair => pair.Share.After));
        return $"The mean weight of the edges of {change.Names(subjects.Own)} {Phrases.Moved(before, after)}.";
    }

    protected override float[] Sums(Recent recent, int age, int past) =>
        recent.OnWindowNodes(age, recent.Graph(age).Counted(Name, graph => EdgeScores.Sums(graph, new Logarithm(graph))));

    protected override int Ages(Recent recent) => recent.CountWithTraffic;

    private readonly struct Logarithm(KeptGraph graph) : IEdgeScore
    {
        public float Of(int pair, bool isLoop) =>
            (float)Math.Log(Math.Max(float.Epsilon, (double)graph.Forward(pair) + graph.Backward(pair)));
    }
}
