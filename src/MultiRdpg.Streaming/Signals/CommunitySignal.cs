using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>A count for each community, or for each pair of them. It is forecast as a node's is.</summary>
internal abstract class CommunitySignal : Signal
{
    public override SourceFamily Family => SourceFamily.Communities;

    public override Moves Watches => Moves.Both;

    public override bool IsOn(DetectorOptions options) => options.Communities != CommunityMode.Off;

    public override Forecast Forecast(Recent recent)
    {
        if (recent.Partition.Count == 0)
        {
            return Forecasts.Forecast.None;
        }

        var units = Units(recent);
        var (baselines, allowed) = (new uint[Dense.Padded(units.Length)], new Dictionary<int, uint>());
        for (var i = 0; i < units.Length; i++)
        {
            baselines[i] = units[i].Communities.Aggregate(uint.MaxValue, (ages, each) =>
                ages & (allowed.TryGetValue(each, out var known) ? known : allowed[each] = recent.BaselineOfCommunity(each)));
        }

        Row[] Rows(Unit[] chosen) => [.. recent.Flows.Take(Ages(recent)).Select(table => Count(table, chosen))];
        var residuals = Residuals(recent, baselines, units.Length, Rows(units));
        return new(units.Length, index => units[index], residuals, (unit, _) =>
        {
            var edges = EdgesOf(unit, recent.Options);
            return new(
                edges.Measure(recent.Partition, IsOfWeights), () => edges.ByAge(recent, IsOfWeights),
                [.. Rows([unit]).Select((row, age) => recent.IsQuiet(age) ? double.NaN : row.Rate(0))])
            {
                Untransform = IsOfWeights ? Math.Exp : level => level,
            };
        });
    }

    public override Account? Describe(Comparison change, Outliers outliers) =>
        CommunityEvents.Describe(change, outliers.Units[0], outliers.Sign);

    /// <summary>Whether its number is a mean logarithmic weight, and not a count.</summary>
    protected virtual bool IsOfWeights => false;

    /// <summary>A few members are watched as nodes, and not as a community.</summary>
    protected static bool IsWatched(Partition partition, int community) => partition.Sizes[community] >= Tuning.SmallestCommunity;

    protected static float[] Row(Unit[] units, Func<Unit, float> value)
    {
        var row = new float[Dense.Padded(units.Length)];
        for (var i = 0; i < units.Length; i++)
        {
            row[i] = value(units[i]);
        }

        return row;
    }

    protected virtual Unit[] Units(Recent recent) => [.. Enumerable.Range(0, recent.Partition.Count)
        .Where(community => IsWatched(recent.Partition, community)).Select(community => new Unit(UnitKind.Community, community))];

    /// <summary>Only ages below this can be counted.</summary>
    protected virtual int Ages(Recent recent) => recent.Count;

    protected virtual Func<int, float[][]?> Residuals(Recent recent, uint[] baselines, int units, Row[] rows) =>
        new UnitForecast<SumNoise>(recent, baselines, rows, null, new(Tuning.SmallestCountVariance)).Residuals;

    protected abstract Row Count(FlowTable table, Unit[] units);

    /// <summary>The edges that a unit's number is about.</summary>
    protected abstract CommunityEdges EdgesOf(Unit unit, DetectorOptions options);
}
