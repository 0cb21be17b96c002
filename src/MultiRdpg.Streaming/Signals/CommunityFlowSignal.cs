using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The edges from each community to each other: "sales wrote to legal: 48 contacts a day, against 3 usually."</summary>
internal class CommunityFlowSignal : CommunitySignal
{
    public override string Name => "community flow";

    /// <summary>The flows that are large enough to stand out, lately or in the whole window, as active nodes are.</summary>
    protected override Unit[] Units(Recent recent)
    {
        Dictionary<long, (float Lately, float Ever)> means = [];
        foreach (var (age, table) in recent.Flows.Index())
        {
            foreach (var (key, count, _) in table.Flows)
            {
                var (lately, ever) = means.GetValueOrDefault(key);
                means[key] = (lately + (age < Tuning.Runs[^1] ? count / Tuning.Runs[^1] : 0), ever + (count / recent.Count));
            }
        }

        return [.. means.Where(each => Math.Max(each.Value.Lately, each.Value.Ever) >= Tuning.ActiveDegree)
            .Select(each => each.Key).Order().Select(key => new Unit(UnitKind.CommunityPair, Arc.Source(key), Arc.Target(key)))
            .Where(unit => (IsOfWeights || unit.Source != unit.Target)
                && unit.Communities.All(each => IsWatched(recent.Partition, each)))];
    }

    protected override int Ages(Recent recent) => recent.Options.Directed || IsOfWeights ? recent.CountWithTraffic : recent.Count;

    protected override Row Count(FlowTable table, Unit[] units) => new(Row(table, units, flow => flow.Count), null, table.Total);

    protected override CommunityEdges EdgesOf(Unit unit, DetectorOptions options) =>
        new(
            unit.Source == unit.Target ? EdgeScope.Within : options.Directed ? EdgeScope.OneWay : EdgeScope.Between,
            unit.Source, unit.Target);

    /// <summary>The units and the table's flows are in the same order, so one walk finds all.</summary>
    protected static float[] Row(FlowTable table, Unit[] units, Func<Flow, float> value)
    {
        var next = 0;
        return Row(units, unit =>
        {
            var key = Arc.Of(unit.Source, unit.Target);
            while (next < table.Flows.Length && table.Flows[next].Key < key)
            {
                next++;
            }

            return next < table.Flows.Length && table.Flows[next].Key == key ? value(table.Flows[next]) : 0;
        });
    }
}
