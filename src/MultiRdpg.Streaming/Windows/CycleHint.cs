using System.Numerics;
using MathNet.Numerics;

namespace MultiRdpg.Streaming.Windows;

/// <summary>Finds a cycle in a stream's traffic that is clear enough to suggest as its period.</summary>
internal static class CycleHint
{
    /// <summary>Older counts than this many are not looked at.</summary>
    public const int LongestHistory = 2048;

    private const int FewestCycles = 4;
    private const int Harmonics = 6;
    private const double LeastShare = 0.25;
    private const double LeastSwing = 0.03;
    private const double WrongHints = 0.001;
    private const double MultipleMustGain = 1.25;
    private const int MinutesInAWeek = 10_080;

    /// <summary>The cycle's length in snapshots, or null if there is no clear one.</summary>
    /// <param name="edges">The edge count of each snapshot, oldest first.</param>
    public static int? Find(IEnumerable<int> edges)
    {
        int[] counts = [.. edges.TakeLast(LongestHistory)];
        var levels = Array.ConvertAll(counts, count => Math.Log(1.0 + count));
        var sums = new double[levels.Length + 1];
        for (var t = 0; t < levels.Length; t++)
        {
            sums[t + 1] = sums[t] + levels[t];
        }

        var longest = levels.Length / (FewestCycles + 1);
        var clear = new List<(int Period, double Noise)>();
        var buffer = new double[levels.Length];
        for (var period = 2; period <= longest; period++)
        {
            var swings = AroundTrend(levels, sums, period, buffer);
            var (cycle, noise) = Variances(swings, period);
            if (cycle >= Math.Max(LeastSwing * LeastSwing, LeastShare * (cycle + noise))
                && ChanceOfRepeating(swings, period, beyond: 1) <= WrongHints / longest)
            {
                // Scaled back up for the part of the noise that went into the trend.
                clear.Add((period, noise / (1 - ((period % 2 == 0 ? 1 + (0.5 / period) : 1) / period))));
            }
        }

        if (clear.Count == 0)
        {
            return null;
        }

        // Noise around different trends compares badly: half a day's trend takes up the day itself. So start from the best
        // fit's shortest divisor, and go on to a multiple only if what that adds is large and repeats too.
        var best = BestFit(clear);
        var chosen = clear.First(found => best % found.Period == 0).Period;
        foreach (var (multiple, _) in clear.Where(found => found.Period > chosen && found.Period % chosen == 0))
        {
            var swings = AroundTrend(levels, sums, multiple, buffer);
            var gains = Variances(swings, chosen).Noise > (MultipleMustGain * Variances(swings, multiple).Noise) + 1e-9;
            chosen = gains && ChanceOfRepeating(swings, multiple, beyond: chosen) <= WrongHints / longest ? multiple : chosen;
        }

        // A period of a day would raise an alert every weekend, and two quiet weekends are enough to see that.
        var mayBeDay = chosen >= 4 && MinutesInAWeek / 7 % chosen == 0;
        double[] days =
            [.. counts.Chunk(chosen).Where(day => day.Length == chosen).Select(day => day.Sum(count => (double)count))];
        return mayBeDay && KnownCycle.Repeats(days, 7) ? 7 * chosen : chosen;
    }

    // A multiple of the period fits as well as the period itself, so it must do clearly better to be chosen. And a few smooth
    // cycles cannot tell 288 from 287, so among such neighbours one that the clock explains wins.
    private static int BestFit(List<(int Period, double Noise)> clear)
    {
        var least = clear.Min(found => found.Noise);
        var good = clear.FindAll(found => found.Noise <= (MultipleMustGain * least) + 1e-9);
        var best = good.Where(found => found.Period < 1.5 * good[0].Period).MinBy(found => found.Noise).Period;
        return good.Select(found => found.Period)
            .FirstOrDefault(period => Math.Abs(period - best) <= best / 50 && MinutesInAWeek % period == 0, best);
    }

    // The newest whole cycles, less their centred mean over one cycle. That takes out drift, and confines
    // a level shift to one cycle.
    private static Span<double> AroundTrend(double[] levels, double[] sums, int period, double[] buffer)
    {
        var (half, other) = (period / 2, (period - 1) / 2);
        var swings = buffer.AsSpan(0, (levels.Length - (2 * half)) / period * period);
        for (int i = 0, t = levels.Length - half - swings.Length; i < swings.Length; i++, t++)
        {
            swings[i] =
                levels[t] - ((sums[t + half + 1] - sums[t - half] + sums[t + other + 1] - sums[t - other]) / (2 * period));
        }

        return swings;
    }

    // An analysis of variance by phase.
    private static (double Cycle, double Noise) Variances(ReadOnlySpan<double> swings, int period)
    {
        var cycles = swings.Length / period;
        double sum = 0, squares = 0, byPhase = 0;
        for (var phase = 0; phase < period; phase++)
        {
            var phaseSum = 0.0;
            for (var t = phase; t < swings.Length; t += period)
            {
                phaseSum += swings[t];
                squares += swings[t] * swings[t];
            }

            sum += phaseSum;
            byPhase += phaseSum * phaseSum / cycles;
        }

        var within = Math.Max(0, squares - byPhase) / (swings.Length - period);
        var between = (byPhase - (sum * sum / swings.Length)) / swings.Length;
        return (between - (within / cycles), within);
    }

    // Does each harmonic keep its size and phase from cycle to cycle? Each is judged against the noise at its own frequency,
    // so slow wandering, which fools an autocorrelation, does not pass. Fisher's method joins their p-values. Those that
    // belong to the shorter period `beyond` are left out.
    private static double ChanceOfRepeating(ReadOnlySpan<double> swings, int period, int beyond)
    {
        var (cycles, evidence) = (swings.Length / period, 0.0);
        int[] harmonics = [.. Enumerable.Range(1, period / 2).Where(harmonic => harmonic * beyond % period != 0).Take(Harmonics)];
        foreach (var harmonic in harmonics)
        {
            var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * harmonic / period);
            var (sum, power) = (Complex.Zero, 1e-12);
            for (var start = 0; start < swings.Length; start += period)
            {
                var amplitude = Complex.Zero;
                foreach (var swing in swings.Slice(start, period))
                {
                    amplitude = (amplitude * turn) + swing;
                }

                sum += amplitude;
                power += amplitude.MagnitudeSquared();
            }

            // At the highest frequency the amplitude is real, which halves the degrees of freedom.
            var freedom = 2 * harmonic == period ? 0.5 : 1;
            var varying = Math.Clamp(1 - (sum.MagnitudeSquared() / cycles / power), 0, 1);
            evidence -= Math.Log(Math.Max(1e-30, SpecialFunctions.BetaRegularized(freedom * (cycles - 1), freedom, varying)));
        }

        return SpecialFunctions.GammaUpperRegularized(harmonics.Length, evidence);
    }
}
