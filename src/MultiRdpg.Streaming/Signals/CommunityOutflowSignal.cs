using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The share of each community's edges that leave it, however busy it is: "The edges between sales and everyone else fell 90%,
/// from 40 to 4 a day."
/// </summary>
internal sealed class CommunityOutflowSignal : CommunitySignal
{
    public override string Name => "community outflow";

    // The exposure is the geometric mean of its own edges and the network's, since an edge that leaves needs both ends.
    protected override Row Count(FlowTable table, Unit[] units) => new(
        Row(units, unit => table.Outside[unit.Source]),
        Row(units, unit => MathF.Sqrt(table.Within[unit.Source] * table.Total)));

    protected override CommunityEdges EdgesOf(Unit unit, DetectorOptions options) => new(EdgeScope.Outside, unit.Source);
}
