using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// A pair that no earlier snapshot had: "cart now calls billing, for the first time in 30 days." It stands out the
/// more, the rarer new pairs that last have been.
/// </summary>
internal sealed class NewPairSignal : Signal
{
    public override string Name => "new pair";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    public override bool IsOn(DetectorOptions options) => options.NewEdges;

    public override Forecast Forecast(Recent recent)
    {
        // With direction watched, a known pair may be new the other way round.
        var ages = recent.Options.Directed ? recent.CountWithTraffic : recent.Count;
        var old = recent.Options.Directed ? 0 : recent.Lags(0, Tuning.LongestOnset);
        var pairs = PairTable.Of(recent, 0, seen => (seen & old) == 0);
        var present = new uint[pairs.Count];
        for (var age = 0; age < ages; age++)
        {
            var weights = pairs.Weights(age);
            for (var i = 0; i < present.Length; i++)
            {
                present[i] |= weights[i] != 0 ? 1u << age : 0;
            }
        }

        float[][]? Residuals(int run)
        {
            if (Math.Min(ages, Novelty.Ages(recent)) - run < Tuning.ShortestBaseline || !Novelty.HasPast(recent, run))
            {
                return null;
            }

            var surprise = Tuning.NoveltyScale * (float)Math.Max(0, -Math.Log(UsualRate(recent, run)));
            return [.. Enumerable.Range(0, run).Select(age =>
            {
                var row = new float[Dense.Padded(pairs.Count)];
                for (var i = 0; i < present.Length; i++)
                {
                    row[i] = present[i] >> run == 0 && (present[i] & (1u << age)) != 0 ? surprise : 0;
                }

                return row;
            })];
        }

        return new(pairs.Count, index => pairs[index], Residuals, (unit, _) =>
        {
            var pair = PairTable.Of(recent, unit);
            double[] had = [.. Enumerable.Range(0, ages).Select(age => pair.Weights(age)[0] != 0 ? 1 : 0)];
            return new("edges", () => had, [.. had.Select((value, age) => recent.IsQuiet(age) ? double.NaN : value)]);
        });
    }

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var pairs = Array.FindAll(change.PairsAt(outliers.Nodes), pair =>
            pair.Share is { Before: 0, After: > 0 } && outliers.Units.Contains(Unit.Pair(pair.Source, pair.Target)));
        if (pairs.MaxBy(pair => pair.Share.After) is not { } first)
        {
            return null;
        }

        var (history, rest) = (change.Recent.History, pairs.Length - 1);
        return new(
            $"{change.Name(first.Source)} now {(change.Directed ? "calls" : "talks to")} {change.Name(first.Target)}, "
            + $"for the first time in {change.Duration(history.Time(change.Run - 1) - history.Time(change.Before[^1]))}."
            + (rest > 0 ? $" {Numbers.Count(rest, "other pair")} {(rest > 1 ? "are" : "is")} new too." : ""),
            [.. new[] { first.Target, first.Source }.Union(outliers.Nodes)],
            Involvement.Of(change, pairs, pair => pair.Share.After));
    }

    /// <summary>
    /// The pairs in a snapshot of the baseline that were new; or for a longer run, new one snapshot before and still there.
    /// </summary>
    private static double UsualRate(Recent recent, int run)
    {
        var ages = Enumerable.Range(run, Novelty.Ages(recent) - run).ToArray();
        var pattern = run > 1 ? 1u : 0;
        var counts = Array.ConvertAll(ages, age =>
        {
            var lags = recent.Lags(age, age + 1);
            return recent.Seen(age).Count(seen => (seen & lags) == pattern);
        });

        // The largest is left out, so that one failover does not make new pairs usual.
        return (0.5 + counts.Sum() - counts.Max()) / ages.Length;
    }
}
