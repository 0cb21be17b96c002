using MathNet.Numerics.Distributions;

namespace MultiRdpg.Streaming.Changes;

/// <summary>
/// How far the volume strays by itself. Where busy and quiet spells come and go, each is a shift to a permutation test, and
/// none is news. Snapshots a few apart then differ more than neighbours do. Both are measured between onsets only, so that
/// changes do not count, and remembered across them, so that an alert does not make the next spell a surprise.
/// </summary>
/// <param name="Pairs">How many pairs of snapshots the two means rest on.</param>
/// <param name="Near">Half the mean squared difference in the logarithm of the volume, between neighbours.</param>
/// <param name="Far">The same, between snapshots <see cref="Lag"/> apart.</param>
internal readonly record struct Wander(double Pairs, double Near, double Far)
{
    private const int Remembered = 256;
    private const int Lag = 4;

    // Far − Near is a little under half the variance of spells that last a few snapshots.
    private const double Spread = 1.5;

    // Traffic that grows by half, or loses a third, is news in any stream.
    private static readonly double LargestExcused = Math.Log(1.5);

    /// <summary>False only for a damaged state.</summary>
    public bool IsPossible => Pairs is >= 0 and <= Remembered && Near >= 0 && Far >= 0 && double.IsFinite(Near + Far);

    /// <summary>Adds a stretch of edge counts that has no onset inside it. It takes the place of the oldest evidence.</summary>
    public Wander With(double[] edges, int period)
    {
        if (edges.Length <= Math.Max(Lag, (2 * period) - 1))
        {
            return this;
        }

        var volume = Views.Volume(edges);
        var phases = volume.Index().GroupBy(entry => entry.Index % period, entry => entry.Item)
            .Select(Enumerable.Average).ToArray();
        var level = volume.Select((value, t) => value - phases[t % period]).ToArray();
        var fresh = edges.Length - Lag;
        var pairs = Math.Min(Remembered, Pairs + fresh);
        var share = Math.Min(1, fresh / pairs);
        return new(pairs, double.Lerp(Near, Mean(1), share), double.Lerp(Far, Mean(Lag), share));

        double Mean(int lag) => level.Zip(level.Skip(lag), (first, second) => (first - second) * (first - second) / 2).Average();
    }

    /// <summary>Whether wandering takes the mean volume this far, more often than once in so many snapshots.</summary>
    public bool Excuses(double before, double after, int every)
    {
        // Less one standard error, so that a steady stream is seldom excused anything.
        var excess = Pairs > 0 ? Far - (Near * (1 + Math.Sqrt(2 / Pairs))) : 0;
        var reach = Spread * Normal.InvCDF(0, 1, 1 - (0.5 / every)) * Math.Sqrt(Math.Max(0, excess));
        return Math.Abs(Math.Log(after / before)) < Math.Min(reach, LargestExcused);
    }
}
