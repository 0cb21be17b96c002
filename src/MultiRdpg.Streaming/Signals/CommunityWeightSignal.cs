using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The typical weight of the edges within each community and between each two: "The weight from sales to legal rose 6-fold,
/// from 20 to 120 a day."
/// </summary>
internal sealed class CommunityWeightSignal : CommunityFlowSignal
{
    public override string Name => "community weight";

    protected override bool IsOfWeights => true;

    public override bool IsOn(DetectorOptions options) => options.Weighted && base.IsOn(options);

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var edges = EdgesOf(outliers.Units[0], change.Recent.Options);
        var weight = edges.Mean(change, weighted: true);
        return !change.Weighted || !change.Confirms(weight, outliers.Sign) ? null : edges.Account(
            change, $"The weight {edges.Where(each => change.CommunityName(each))} {Numbers.Moved(weight)} {change.Per()}.",
            outliers.Sign > 0 ? "weight-rose" : "weight-fell", outliers.Sign, weighted: true);
    }

    protected override Func<int, float[][]?> Residuals(Recent recent, uint[] baselines, int units, Row[] rows) =>
        CommonShift.Without(recent, baselines, units, rows, null, new(Tuning.SmallestMeanVariance, OfWeights: true)).Residuals;

    protected override Row Count(FlowTable table, Unit[] units) =>
        new(Row(table, units, flow => flow.LogWeights), Row(table, units, flow => flow.Count));
}
