using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The share of the network's edges that are new, which jumps when a graph that hardly moves is redrawn: "The network was
/// rewired at once: 85% of its 480 edges were new, against 9% usually." Later snapshots of a run count only the edges that
/// they kept from its first, so a lively graph shows nothing here.
/// </summary>
internal sealed class RewiringSignal : INetworkSignal
{
    // An edge is new if none of so many snapshots had it. Every window is longer.
    private const int Lookback = 8;

    // A snapshot counts as having kept this share of its edges from the run's first, at least.
    private const double LeastKept = 0.5;

    public string Name => "rewiring";

    public Moves Watches => Moves.Rises;

    public bool IsOn(DetectorOptions options) => true;

    public float Record(Window window)
    {
        var earlier = Math.Min(Lookback, window.Count - 1);
        return Enumerable.Range(2, earlier).Any(back => window[^back].Graph.EdgeCount > 0)
            ? (float)Share(window[^1].PairHistory.Seen, had: 0, lacked: (1u << earlier) - 1)
            : float.NaN;
    }

    public Forecast Forecast(Recent recent)
    {
        var shares = recent.History.Series[Name];
        var forecast = new NetworkForecast(recent, Name, shares.Select(share => Angle(share)));
        double InRun(int age, int run) => age + 1 >= run || float.IsNaN(shares[run - 1])
            ? shares[Math.Max(age, run - 1)]
            : Share(recent.Seen(age), had: recent.Lags(age, run - 1, 1), lacked: recent.Lags(age, run, Lookback))
                / Math.Max(LeastKept, Share(recent.Seen(age), had: recent.Lags(age, run - 1, 1), lacked: 0));

        float[][]? Residuals(int run)
        {
            if (run >= recent.Count)
            {
                return null;
            }

            // On this scale, counting alone gives a share the variance 1 / edges.
            var counting = 1 / Math.Sqrt(Enumerable.Range(0, run).Min(age => recent.Graph(age).EdgeCount));
            var rows = forecast.Residuals(run, age => Angle(InRun(age, run)), Math.Max(Tuning.SmallestNetworkError, counting));

            // What the first snapshot's phase of the cycle explains, it explains for the later ones too.
            return rows?.Select(row => new[] { Math.Min(row[0], rows[^1][0]) }).ToArray();
        }

        return new(1, _ => Unit.Network, Residuals, (_, run) =>
        {
            double[] values = run >= recent.Count ? [] : [.. Enumerable.Range(0, recent.Count).Select(age => age < run
                ? Share(recent.Seen(age), had: 0, lacked: recent.Lags(age, run, Lookback))
                : shares[age])];
            return new("share of new edges", () => values, values);
        });
    }

    /// <summary>Whether half of the nodes have a new edge, and none has a quarter of those.</summary>
    public bool IsBroad(Comparison change)
    {
        var counts = Contributions(change);
        return 2 * counts.Count(count => count > 0) >= change.Recent.Graph(change.Run - 1).NodeCount
            && 8 * counts.Max() < counts.Sum();
    }

    public double[] Contributions(Comparison change) =>
        [.. Novelty.Count(change.Recent, change.Run - 1, change.Run, Lookback).Take(change.Recent.NodeCount)
            .Select(count => (double)count)];

    public string Describe(Comparison change, Subjects subjects)
    {
        var shares = change.Recent.History.Series[Name];
        var usual = shares.Skip(change.Run).Take(Recent.Longest).Where(float.IsFinite).DefaultIfEmpty().Average();
        return $"The network was rewired at once: {Phrases.Percent(shares[change.Run - 1])} of its "
            + $"{Phrases.Count(change.Recent.Graph(change.Run - 1).EdgeCount, "edge")} were new, "
            + $"against {Phrases.Percent(usual)} usually.";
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
