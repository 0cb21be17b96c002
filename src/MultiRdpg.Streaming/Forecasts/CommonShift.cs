using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>What moves most units of a snapshot alike belongs to the whole network, and is none of theirs.</summary>
internal static class CommonShift
{
    // A median of so many is exact enough, and one of fewer than five would be a few units' own.
    private const int MostSampled = 256;
    private const int FewestSampled = 5;

    /// <summary>Forecasts each unit's mean score, less what the units of a snapshot have in common.</summary>
    /// <param name="recent">The snapshots.</param>
    /// <param name="baselines">For each unit, the ages that may serve as its baseline, as bits.</param>
    /// <param name="units">The number of units.</param>
    /// <param name="rows">By age, each with its past beginning right before it.</param>
    /// <param name="rowInRun">The row of an age, given the age at which its past begins. Null if no row depends on that.</param>
    /// <param name="variances">How the variances are estimated.</param>
    public static UnitForecast<MeanNoise> Without(
        Recent recent, uint[] baselines, int units, Row[] rows, Func<int, int, Row>? rowInRun, Variances variances)
    {
        var sampled = Math.Min(units, MostSampled);
        int[] sample = [.. Enumerable.Range(0, sampled).Select(i => (int)((long)i * units / sampled))];
        var usual = Array.ConvertAll(sample, unit => MeanRate(rows, unit));
        Row Centred(Row row)
        {
            var (shifts, count) = (new double[sampled], 0);
            for (var i = 0; i < sample.Length; i++)
            {
                shifts[count] = row.Rate(sample[i]) - usual[i];
                count += double.IsFinite(shifts[count]) ? 1 : 0;
            }

            return row with { Shift = count < FewestSampled ? 0 : (float)ArrayStatistics.MedianInplace(shifts[..count]) };
        }

        return new(
            recent, baselines, Array.ConvertAll(rows, Centred),
            rowInRun is null ? null : (age, run) => Centred(rowInRun(age, run)), variances);
    }

    /// <summary>NaN for a unit that is in one row only, and so has nothing to differ from.</summary>
    private static double MeanRate(Row[] rows, int unit)
    {
        var (sum, count) = (0.0, 0);
        foreach (var row in rows)
        {
            (sum, count) = row.Rate(unit) is var rate && double.IsFinite(rate) ? (sum + rate, count + 1) : (sum, count);
        }

        return count > 1 ? sum / count : double.NaN;
    }
}
