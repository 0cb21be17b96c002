using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The network's edges: "Edges fell 48%, from 500 to 260 a day."</summary>
internal sealed class EdgesSignal : TotalSignal
{
    public override string Name => "edges";

    protected override string Noun => "Edges";

    protected override bool IsOfWeights => false;

    public override double Total(KeptGraph graph) => graph.EdgeCount;
}
