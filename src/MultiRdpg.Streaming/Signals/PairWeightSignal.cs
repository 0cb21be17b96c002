using System.Numerics;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The weight of each pair that a third of the snapshots have: "The weight into email from checkout rose 250-fold, from 0.003 to
/// 0.75."
/// </summary>
internal sealed class PairWeightSignal : ISignal
{
    public string Name => "pair weight";

    public Moves Watches => Moves.Both;

    public bool CountsEdges => false;

    public double HeadStart(int sign) => Tuning.PairWeightHeadStart;

    public bool IsOn(DetectorOptions options) => options.Weighted;

    public Forecast Forecast(Recent recent)
    {
        var (ages, lags) = (recent.CountWithTraffic, recent.Lags(0, 1));
        var pairs = PairTable.Of(recent, 0, seen => 3 * BitOperations.PopCount(seen & lags) >= recent.Count);
        Row RowAt(int age)
        {
            var weights = pairs.Weights(age);
            return new(Array.ConvertAll(weights, weight => weight > 0 ? MathF.Log(weight) : 0),
                Array.ConvertAll(weights, weight => weight > 0 ? 1f : 0));
        }

        // A weight does not depend on the past, so one row serves every run.
        var rows = recent.ByAge(ages, RowAt);
        var variances = new Variances(Tuning.SmallestPairVariance, Tuning.PooledPairSnapshots, Tuning.PairOutlier);
        var forecast = CommonShift.Without(recent, pairs.Baselines(), pairs.Count, ages, (age, _) => rows[age], variances);
        return new(pairs.Count, index => pairs[index], forecast.Residuals, (unit, _) =>
        {
            var pair = PairTable.Of(recent, unit);
            double[] weights = [.. Enumerable.Range(0, ages).Select(age => pair.Weights(age)[0])];
            var levels = Array.ConvertAll(weights, weight => weight > 0 ? Math.Log(weight) : double.NaN);
            return new("weight", () => weights, levels, Logarithmic: true);
        });
    }

    public string Describe(Comparison change, Subjects subjects)
    {
        var node = subjects.Own[0];
        var units = Array.FindAll(subjects.Units, unit => unit.Nodes.Contains(node));
        var pairs = Array.FindAll(change.PairsAt([node]), pair => units.Contains(new(pair.Source, pair.Target)));
        var moved = Phrases.Moved(pairs.Sum(pair => pair.Weight.Before), pairs.Sum(pair => pair.Weight.After));
        var (name, others) = (change.Name(node),
            change.Names([.. units.Select(unit => unit.Source == node ? unit.Target : unit.Source).Distinct()]));
        var which = !change.Recent.Options.Directed ? $"between {name} and {(units.Length > 1 ? "its partners " : "")}{others}"
            : units.All(unit => unit.Target == node) ? $"into {name} from {others}"
            : units.All(unit => unit.Source == node) ? $"from {name} to {others}"
            : $"between {name} and its partners {others}";
        var rest = subjects.Units.Length - units.Length;
        return $"The weight {which} {moved}."
            + (rest > 0 ? $" It {(subjects.Rose ? "rose" : "fell")} on {Phrases.Count(rest, "other pair")} too." : "");
    }
}
