using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The share of the network's edges that are new, which jumps when a graph that hardly moves is redrawn: "The network was
/// rewired at once: 85% of its edges are new, against 9% usually." Later snapshots of a run count only the edges that
/// they kept from its first, so a lively graph shows nothing here.
/// </summary>
internal sealed class RewiringSignal : NetworkSignal
{
    // An edge is new if none of so many snapshots had it. Every window is longer.
    private const int Lookback = Tuning.WarmUp;

    public override string Name => "rewiring";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    public override float Record(Window window)
    {
        var earlier = Math.Min(Lookback, window.Count - 1);
        return Enumerable.Range(2, earlier).Any(back => window[^back].Graph.EdgeCount > 0)
            ? (float)Share(window[^1].PairHistory.Seen, had: 0, lacked: (1u << earlier) - 1)
            : float.NaN;
    }

    public override Forecast Forecast(Recent recent)
    {
        var shares = recent.History.Series[Name];
        var forecast = new NetworkForecast(recent, Name, shares.Select(share => Angle(share)));

        // A snapshot counts as having kept half of its edges from the run's first, at least.
        double InRun(int age, int run) => age + 1 >= run || float.IsNaN(shares[run - 1])
            ? shares[Math.Max(age, run - 1)]
            : Share(recent.Seen(age), had: recent.Lags(age, run - 1, 1), lacked: recent.Lags(age, run, Lookback))
                / Math.Max(0.5, Share(recent.Seen(age), had: recent.Lags(age, run - 1, 1), lacked: 0));

        float[][]? Residuals(int run)
        {
            if (run >= recent.Count)
            {
                return null;
            }

            // On this scale, counting alone gives a share the variance 1 / edges.
            var counting = 1 / Math.Sqrt(Enumerable.Range(0, run).Min(age => recent.Graph(age).EdgeCount));
            var rows = forecast.Residuals(run, (age, expected, error) =>
                (Angle(InRun(age, run)) - expected) / Math.Max(error, Math.Sqrt(run) * counting));

            // What the first snapshot's phase of the cycle explains, it explains for the later ones too.
            return rows?.Select(row => new[] { Math.Min(row[0], rows[^1][0]) }).ToArray();
        }

        return new(1, _ => Unit.Network, Residuals, (_, run) =>
        {
            double[] values = run >= recent.Count ? [] : [.. Enumerable.Range(0, recent.Count).Select(age => age < run
                ? Share(recent.Seen(age), had: 0, lacked: recent.Lags(age, run, Lookback))
                : shares[age])];
            return new(
                "share of new edges", () => values, [.. values.Select((value, age) => recent.IsQuiet(age) ? double.NaN : value)]);
        });
    }

    /// <summary>Whether half of the nodes have a new edge, and none has a quarter of those.</summary>
    public override bool IsBroad(Comparison change)
    {
        var (recent, age) = (change.Recent, change.Run - 1);
        var counts = Novelty.Count(recent, age, change.Run);
        return 2 * counts.Count(count => count > 0) >= recent.Graph(age).NodeCount
            && 8 * counts.DefaultIfEmpty().Max() < counts.Sum();
    }

    /// <summary>
    /// An edge is new if no snapshot of the earlier period had it before. What is usual is that period's later half.
    /// </summary>
    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var recent = change.Recent;
        double Fresh(int age)
        {
            // A pair's history looks back only, so an earlier snapshot is compared with those before it.
            var lags = change.Before.Where(other => other > age && other < recent.Count)
                .Aggregate(0u, (bits, other) => bits | recent.Lags(age, other, 1));
            return recent.Seen(age).Count(seen => (seen & lags) == 0);
        }

        double ShareOf(int[] ages) => ages.Sum(Fresh) / Math.Max(1, ages.Sum(age => (double)recent.Graph(age).EdgeCount));
        var share = new Figure(ShareOf(change.Before[..(change.Before.Length / 2)]), ShareOf(change.After));
        return change.Before.Length < 2 || !change.Confirms(share, 1) ? null : new(
            $"The network was rewired: {Numbers.Percent(share.After)} of its edges are new, "
            + $"against {Numbers.Percent(share.Before)} usually.",
            [], Involvement.OfNewEdges(change));
    }

    private static double Angle(double share) => 2 * Math.Asin(Math.Sqrt(share));

    /// <summary>
    /// The share of the edges that all of some earlier snapshots had, and none of some others. NaN without edges.
    /// </summary>
    private static double Share(uint[] seen, uint had, uint lacked)
    {
        var count = 0;
        foreach (var lags in seen)
        {
            count += (lags & (had | lacked)) == had ? 1 : 0;
        }

        return (double)count / seen.Length;
    }
}
