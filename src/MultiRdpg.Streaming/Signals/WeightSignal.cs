using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The network's total weight: "The total weight fell 62%, from 920 to 350 a snapshot."</summary>
internal sealed class WeightSignal : TotalSignal
{
    public override string Name => "weight";

    protected override string Noun => "The total weight";

    public override bool IsOn(DetectorOptions options) => options.Weighted;

    protected override double Total(KeptGraph graph) =>
        Enumerable.Range(0, graph.EdgeCount).Sum(e => (double)graph.Forward(e) + graph.Backward(e));

    protected override (double[] Before, double[] After) ByNode(Comparison change) => change.Strengths();
}
