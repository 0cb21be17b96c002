using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Each community's share of the network's edges: "The edges of sales fell 80%, from 190 to 38 a day."</summary>
internal sealed class CommunityActivitySignal : CommunitySignal
{
    public override string Name => "community activity";

    protected override Row Count(FlowTable table, Unit[] units) =>
        new(Row(units, unit => table.Within[unit.Source]), null, table.Total);

    protected override CommunityEdges EdgesOf(Unit unit, DetectorOptions options) => new(EdgeScope.Within, unit.Source);
}
