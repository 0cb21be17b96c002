using System.Numerics;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The weight of each pair that a third of the snapshots have: "The weight into email from checkout rose 250-fold, from 0.003 to
/// 0.75."
/// </summary>
internal sealed class PairWeightSignal : Signal
{
    public override string Name => "pair weight";

    public override Moves Watches => Moves.Both;

    public override bool IsOn(DetectorOptions options) => options.Weighted;

    public override Forecast Forecast(Recent recent)
    {
        var (ages, lags) = (recent.CountWithTraffic, recent.Lags(0, 1));
        var pairs = PairTable.Of(recent, 0, seen => 3 * BitOperations.PopCount(seen & lags) >= recent.Count);

        // Where weights are counts, one is added, since the step from 1 to 2 is no doubling of anything.
        var offset = Enumerable.Range(0, ages).All(age => recent.Graph(age).HasWholeWeights) ? 1 : 0;
        Row RowAt(int age)
        {
            var weights = pairs.Weights(age);
            return new(Array.ConvertAll(weights, weight => weight > 0 ? MathF.Log(weight + offset) : 0),
                Array.ConvertAll(weights, weight => weight > 0 ? 1f : 0));
        }

        var forecast = CommonShift.Without(
            recent, pairs.Baselines(), pairs.Count, recent.ByAge(ages, RowAt), null,
            new(Tuning.SmallestMeanVariance, OfWeights: true));
        return new(pairs.Count, index => pairs[index], forecast.Residuals, (unit, _) =>
        {
            var pair = PairTable.Of(recent, unit);
            double[] weights = [.. Enumerable.Range(0, ages).Select(age => pair.Weights(age)[0])];
            var levels = Array.ConvertAll(weights, weight => weight > 0 ? Math.Log(weight) : double.NaN);
            return new("weight", () => weights, levels) { Untransform = Math.Exp };
        });
    }

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var chosen = outliers.Units.ToHashSet();
        var moved = Array.FindAll(change.PairsAt(outliers.Nodes), pair =>
            chosen.Contains(Unit.Pair(pair.Source, pair.Target)) && change.Confirms(pair.Weight, outliers.Sign));
        int[] nodes = [.. outliers.Nodes.Intersect(moved.SelectMany(pair => new[] { pair.Source, pair.Target }))];
        if (!change.Weighted || nodes is not [var node, ..])
        {
            return null;
        }

        var units = Array.FindAll(moved, pair => pair.Touches(node));
        var (name, others) = (change.Name(node),
            change.Names([.. units.Select(unit => unit.Other(node)).Distinct()]));
        var which = !change.Directed ? $"between {name} and {(units.Length > 1 ? "its partners " : "")}{others}"
            : units.All(unit => unit.Target == node) ? $"into {name} from {others}"
            : units.All(unit => unit.Source == node) ? $"from {name} to {others}"
            : $"between {name} and its partners {others}";
        var rest = moved.Length - units.Length;
        return new(
            $"The weight {which} {Numbers.Moved(Figure.Sum(units.Select(pair => pair.Weight)))}."
            + (rest > 0 ? $" It {(outliers.Sign > 0 ? "rose" : "fell")} on {Numbers.Count(rest, "other pair")} too." : ""),
            nodes, Involvement.Of(change, moved, pair => outliers.Sign * pair.Weight.Change));
    }
}
