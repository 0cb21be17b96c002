namespace MultiRdpg.Streaming.Calibrations;

/// <summary>
/// How surprising the stream's past alerts were. Real networks do far more than their usual behaviour explains: people leave,
/// and teams form. So how often this stream shows a finding as large as some other is read from its own alerts, with a Pareto
/// tail fitted beyond them. Plain failures are not among them. Immutable.
/// </summary>
/// <param name="Since">The step from which it is complete.</param>
/// <param name="Alerts">Oldest first.</param>
internal sealed record AlertHistory(long Since, (long Step, float Surprise)[] Alerts)
{
    public const int Most = 64;

    public static AlertHistory Empty { get; } = new(0, []);

    /// <summary>25 points for each factor of ten: 50 is once in 100 snapshots, and 75 once in 1,000.</summary>
    public static int Score(double snapshotsBetween) => (int)Math.Clamp(Math.Round(25 * Math.Log10(snapshotsBetween)), 0, 100);

    public AlertHistory With(long step, double surprise) => Alerts.Length < Most
        ? this with { Alerts = [.. Alerts, (step, (float)surprise)] }
        : new(Alerts[0].Step, [.. Alerts[1..], (step, (float)surprise)]);

    /// <summary>The mean number of snapshots between two findings that are at least as surprising.</summary>
    /// <param name="surprise">The finding's.</param>
    /// <param name="threshold">The surprise from which a finding alerts.</param>
    /// <param name="step">The newest snapshot's.</param>
    public double SnapshotsBetween(double surprise, double threshold, long step)
    {
        double[] earlier = [.. Alerts.Select(alert => (double)alert.Surprise).Where(each => each >= threshold)];

        // A young stream is taken to be as restless as networks of people are.
        var (snapshots, assumed) = (step - Since + Tuning.MajorEvery, Tuning.MajorEvery * Tuning.PriorAlertRate);
        var alerts = earlier.Length + assumed;
        var power = alerts / (earlier.Sum(each => Math.Log(each / threshold)) + (assumed / Tuning.PriorAlertPower));
        var fitted = alerts * Math.Pow(threshold / Math.Max(threshold, surprise), power);
        return snapshots / Math.Max(fitted, earlier.Count(each => each >= surprise));
    }
}
