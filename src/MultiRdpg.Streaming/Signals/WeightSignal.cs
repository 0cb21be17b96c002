using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The network's total weight: "The total weight fell 62%, from 920 to 350 a day."</summary>
internal sealed class WeightSignal : TotalSignal
{
    public override string Name => "weight";

    protected override string Noun => "The total weight";

    protected override bool IsOfWeights => true;

    public override bool IsOn(DetectorOptions options) => options.Weighted;

    public override double Total(KeptGraph graph) => graph.TotalWeight;
}
