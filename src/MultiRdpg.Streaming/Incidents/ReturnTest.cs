using MathNet.Numerics.Statistics;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>
/// A sequential test between an incident's level and the usual one, in which no single snapshot is enough.
/// </summary>
/// <param name="progress">
/// By age: 0 at the usual level and 1 at the incident's; NaN where a snapshot could not have shown it.
/// </param>
/// <param name="noise">Its standard deviation before the onset.</param>
/// <param name="sign">1 if the incident was a rise, −1 if it was a fall.</param>
/// <param name="relabels">Whether its units are communities, whose members may have changed since.</param>
internal sealed class ReturnTest(double[] progress, double noise, int sign, bool relabels = false)
{
    /// <summary>
    /// Whether the newest snapshot has left the incident's level towards the usual one, and after a rise is not far below that.
    /// </summary>
    public bool IsWaning =>
        progress.Length > 0 && progress[0] < Tuning.PlainShare && (sign < 0 || progress[0] > -Tuning.PlainShare);

    private double UsualRange => Math.Clamp(2 * noise, 2 * Tuning.Floor, 1 - Tuning.PlainShare);

    /// <summary>From the mean absolute deviation, which one odd value hardly moves.</summary>
    public static double Spread(IEnumerable<double> values, double around) =>
        Math.Sqrt(Math.PI / 2) * values.Select(value => Math.Abs(value - around)).DefaultIfEmpty().Average();

    /// <summary>
    /// For how many of the newest snapshots the units have been back; 0 if they have not. What has fallen is back when it is as
    /// high as usual or higher. What has risen is not back if it is now far lower than it ever was: that is another change.
    /// </summary>
    /// <param name="run">The snapshots since the onset.</param>
    /// <param name="sinceFound">Those since the incident was found.</param>
    public int SnapshotsBack(int run, long sinceFound)
    {
        // Once communities are learnt anew, the same id may mean other nodes, in which the incident does not show as it did.
        double Level(IEnumerable<double> values, double otherwise) =>
            values.Where(double.IsFinite).DefaultIfEmpty(otherwise).Median();
        var levelSinceFound = Level(progress.Take(run).Skip((int)Math.Min(run, sinceFound)), 1);
        var levelBefore = Level(progress.Skip(run).Take(Tuning.LongestOnset), 0);
        if (2 * (levelSinceFound - levelBefore) < 1 && relabels)
        {
            return 0;
        }

        var (best, most) = (0, (double)Tuning.RecoveryEvidence);
        for (var back = 2; back <= Math.Min(sinceFound, progress.Length - 1) && 2 * progress[0] < 1; back++)
        {
            double[] since = [.. progress[..back].Where(double.IsFinite)];
            double[] during =
                [.. progress.Take(run).Skip(back).Where(double.IsFinite).Take(Tuning.LongestOnset).DefaultIfEmpty(1)];
            var level = during.Average();
            var spread = Math.Max(2 * Tuning.Floor, Math.Max(noise, Spread(during, level) / 2));
            var evidence = since.Sum(value =>
                Math.Min(Tuning.PlainShare * Tuning.RecoveryEvidence, ((level / 2) - value) * level / (spread * spread)));
            var mean = since.Average();
            if (evidence > most && since.Length <= Tuning.WarmUp && double.IsFinite(progress[back - 1])
                && mean < UsualRange * Math.Max(1, level) && mean < level / 2
                && (sign < 0 || !IsBeyond(back)))
            {
                (best, most) = (back, evidence);
            }
        }

        return best;
    }

    /// <summary>Whether so many of the newest snapshots lie outside the usual range, on the far side from the incident.</summary>
    public bool IsBeyond(int back) => progress[..back].Where(double.IsFinite).Average() < -Math.Max(UsualRange, 2 * noise);

    /// <summary>Whether the snapshots just before a return were still at about the incident's level.</summary>
    public bool CameFromItsLevel(int back) =>
        2 * Math.Abs(progress.Skip(back).Where(double.IsFinite).Take(Tuning.ShortestPast).DefaultIfEmpty(1).Average() - 1) < 1;
}
