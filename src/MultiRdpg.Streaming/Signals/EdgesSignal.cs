using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The network's edges: "Edges fell 48%, from 500 to 260 a snapshot."</summary>
internal sealed class EdgesSignal : TotalSignal
{
    public override string Name => "edges";

    protected override string Noun => "Edges";

    public override bool IsOn(DetectorOptions options) => true;

    protected override double Total(KeptGraph graph) => graph.EdgeCount;

    protected override (double[] Before, double[] After) ByNode(Comparison change) => change.Degrees;
}
