using MathNet.Numerics.Distributions;

namespace MultiRdpg.Streaming.Windows;

/// <summary>Tests for one cycle whose length the calendar gives. That needs two turns, where a search needs five.</summary>
internal static class KnownCycle
{
    private const double WrongHints = 0.001;

    // The busiest phase must have this many times the volume of the quietest.
    private const double LeastRatio = 1.3;

    /// <summary>Whether the counts repeat with this period, by an analysis of variance on their logarithms.</summary>
    public static bool Repeats(IReadOnlyList<double> counts, int period)
    {
        if (counts.Count < 2 * period)
        {
            return false;
        }

        double[] levels = [.. counts.Select(count => Math.Log(1 + count))];
        var sums = new double[levels.Length + 1];
        for (var t = 0; t < levels.Length; t++)
        {
            sums[t + 1] = sums[t] + levels[t];
        }

        // Each level is measured against the cycle around it, so that growth and holidays are not taken for noise.
        var phases = Enumerable.Range(0, levels.Length).GroupBy(t => t % period, t =>
            Math.Clamp(t - (period / 2), 0, levels.Length - period) is var start
                ? levels[t] - ((sums[start + period] - sums[start]) / period)
                : 0).Select(phase => (Mean: phase.Average(), Swings: phase.ToArray())).ToArray();
        var overall = phases.Sum(phase => phase.Swings.Sum()) / levels.Length;
        var between = phases.Sum(phase => phase.Swings.Length * Math.Pow(phase.Mean - overall, 2));
        var within = phases.Sum(phase => phase.Swings.Sum(swing => Math.Pow(swing - phase.Mean, 2))) + 1e-9;
        var freedom = levels.Length - period - (levels.Length / period) + 1;
        return phases.Max(phase => phase.Mean) - phases.Min(phase => phase.Mean) >= Math.Log(LeastRatio)
            && 1 - FisherSnedecor.CDF(period - 1, freedom, between / (period - 1) / (within / freedom)) <= WrongHints;
    }
}
