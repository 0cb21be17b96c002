using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>A total of the whole network, forecast on a logarithmic scale so that a fall weighs like a rise.</summary>
internal abstract class TotalSignal : INetworkSignal
{
    public abstract string Name { get; }

    public Moves Watches => Moves.Both;

    public abstract bool IsOn(DetectorOptions options);

    public float Record(Window window) => (float)Math.Min(float.MaxValue, Total(window[^1].Graph));

    public Forecast Forecast(Recent recent)
    {
        var totals = recent.History.Series[Name];
        var logarithms = Logarithms(totals);
        var forecast = new NetworkForecast(recent, Name, logarithms);

        // However steady a network has been, one edge more or less is within its error.
        var edges = Enumerable.Range(0, recent.Count).Average(age => recent.Graph(age).EdgeCount);
        var smallestError = Math.Max(Tuning.SmallestNetworkError, 1 / Math.Max(1, edges));
        return new(
            1, _ => Unit.Network, run => forecast.Residuals(run, age => logarithms[age], smallestError),
            (_, run) => new(
                Name, () => [.. totals.Take(recent.Count).Select(total => (double)total)],
                new NetworkForecast(recent, Name, logarithms, asOf: run).Errors(run), Logarithmic: true));
    }

    /// <summary>Whether the nodes that moved at least half as far as the total have half of the edges.</summary>
    public bool IsBroad(Comparison change)
    {
        var (before, after) = ByNode(change);
        var overall = (after.Sum() - before.Sum()) / (after.Sum() + before.Sum());
        var sizes = change.Degrees.Before.Zip(change.Degrees.After, (was, now) => was + now).ToArray();
        return 2 * sizes.Where((_, node) => (after[node] - before[node]) / (after[node] + before[node]) / overall >= 0.5)
            .Sum() >= sizes.Sum();
    }

    public double[] Contributions(Comparison change)
    {
        var (before, after) = ByNode(change);
        var sign = Math.Sign(after.Sum() - before.Sum());
        return [.. before.Zip(after, (was, now) => sign * (now - was))];
    }

    public string Describe(Comparison change, Subjects subjects)
    {
        // The history reaches back to the same phase of a cycle that is longer than the window.
        var (recent, totals) = (change.Recent, change.Recent.History.Series[Name]);
        var (before, after) = change.Mean(age => float.IsNaN(totals[age]) ? Total(recent.Graph(age)) : totals[age]);
        var cycleAgo = Enumerable.Range(0, change.Run).Select(age => recent.Cycle.Earlier(age, recent.Cycle.Period))
            .Select(age => age >= change.Run ? totals[age] : double.NaN).Average();
        var byHistory = recent.Cycle.Period > recent.Window.Count - change.Run && double.IsFinite(cycleAgo);
        before = byHistory ? cycleAgo : before;
        var against = recent.Cycle.Period > 1 ? ", for this part of the cycle" : "";
        return before == 0 && after > 0 ? $"{Noun} rose from none to {Phrases.Number(after)} a snapshot: the network woke up."
            : after == 0 ? $"{Noun} fell 100%, from {Phrases.Number(before)} a snapshot to none: the network fell silent."
            : $"{Noun} {Phrases.Moved(before, after)} a snapshot{against}.";
    }

    /// <summary>
    /// By age, the logarithm of so many totals over their forecasts. None of the run's forecasts rests on the run.
    /// </summary>
    public double[] Errors(Recent recent, int run, int count) =>
        new NetworkForecast(recent, Name, Logarithms(recent.History.Series[Name])).Errors(run, before: count - run);

    /// <summary>Softened, so that an empty snapshot is not infinitely far from the others.</summary>
    private static double[] Logarithms(float[] totals)
    {
        var floor = double.Epsilon
            + (Tuning.TotalFloor * totals.Where(float.IsFinite).DefaultIfEmpty().Average(total => (double)total));
        return Array.ConvertAll(totals, total => Math.Log(total + floor));
    }

    /// <summary>What a summary calls the total.</summary>
    protected abstract string Noun { get; }

    protected abstract double Total(KeptGraph graph);

    /// <summary>Each node's part of the total.</summary>
    protected abstract (double[] Before, double[] After) ByNode(Comparison change);
}
