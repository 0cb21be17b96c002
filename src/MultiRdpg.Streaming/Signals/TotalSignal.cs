using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>A total of the whole network, forecast on a logarithmic scale so that a fall weighs like a rise.</summary>
internal abstract class TotalSignal : NetworkSignal
{
    public override Moves Watches => Moves.Both;

    public override Past Past => Past.LatestTotals;

    /// <summary>What a summary calls the total.</summary>
    protected abstract string Noun { get; }

    /// <summary>Whether an edge adds its weight to the total, and not 1.</summary>
    protected abstract bool IsOfWeights { get; }

    public override float Record(Window window) => (float)Math.Min(float.MaxValue, Total(window[^1].Graph));

    public override Forecast Forecast(Recent recent)
    {
        // The floor gives an empty snapshot a logarithm.
        var (totals, edges) = (recent.History.Series[Name], recent.History.Series[AllSignals.Edges.Name]);
        var typical = Typical(totals);
        var floor = Tuning.Floor * typical;
        var logarithms = Array.ConvertAll(totals, total => Math.Log(total + floor));

        // A stream may begin in the middle of an interval, so its first snapshot is nothing to compare with.
        logarithms[^1] = recent.Step < logarithms.Length ? double.NaN : logarithms[^1];
        var forecast = new NetworkForecast(recent, Name, logarithms);
        var edgesPerUnit = Typical(edges) / typical;
        double Residual(int age, double expected, double error, int run)
        {
            // However steady a network has been, one edge more or less is within its error; at night, a Poisson count's.
            expected = Math.Max(expected, Math.Log(floor));
            var count = edgesPerUnit * (Math.Exp(expected) - floor);
            var smallest = 1 / Math.Max(1, edgesPerUnit * Math.Exp(expected));
            smallest = Tuning.VolumeRatio * Math.Exp(expected) < typical ? Math.Sqrt(smallest) : smallest;
            var residual = (logarithms[age] - expected) / Math.Max(error, Math.Sqrt(run) * smallest);

            // However wild it has been, silence is as unlikely as it is for a Poisson count, unless it is a habit.
            return edges[age] == 0 && Peers(recent, age, run).Count(other => forecast.Knows(other) && edges[other] == 0) <= 1
                ? Math.Min(residual, -Math.Sqrt(2 * Math.Max(0, count)))
                : residual;
        }

        return new(
            1, _ => Unit.Network, run => forecast.Residuals(run, (age, expected, error) => Residual(age, expected, error, run)),
            (_, run) => new(Name, () => [.. totals.Take(recent.Count).Select(total => (double)total)], Levels(recent, run))
            {
                Untransform = root => Math.Pow(root, 4),
            });
    }

    /// <summary>Whether the nodes that moved at least half as far as the total have half of the edges.</summary>
    public override bool IsBroad(Comparison change)
    {
        var byNode = new Figure[change.Recent.NodeCount];
        change.ForEachEdge(directed: false, IsOfWeights, (source, target, figure) =>
        {
            byNode[source] += figure;
            byNode[target] += figure;
        });
        static double Moved(Figure figure) => figure.Change / (figure.Before + figure.After);
        var (overall, (before, after)) = (Moved(Figure.Sum(byNode)), change.Degrees);
        var sizes = before.Zip(after, (was, now) => was + now).ToArray();
        return 2 * sizes.Where((_, node) => 2 * Moved(byNode[node]) / overall >= 1).Sum() >= sizes.Sum();
    }

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var totals = change.Recent.History.Series[Name];
        var total = change.Mean(age => totals[age]);
        if (!change.Confirms(total, outliers.Sign))
        {
            return null;
        }

        var (per, isSilent) = (change.Per(), outliers.Sign < 0 && totals[0] == 0);
        var phases = change.Before.Select(change.Recent.Cycle.Phase).ToHashSet();
        var against = phases.Count < change.Recent.Cycle.Period
            && phases.SetEquals(change.After.Select(change.Recent.Cycle.Phase))
            ? $", at this time of the {change.CycleName()}"
            : "";
        var summary = total.Before == 0 ? $"{Noun} rose from none to {Numbers.Text(total.After)} {per}{against}."
            : total.After == 0 ? $"{Noun} fell 100%, from {Numbers.Text(total.Before)} {per} to none: the network fell silent."
            : $"{Noun} {Numbers.Moved(total)} {per}{against}.{(isSilent ? " The network is now silent." : "")}";
        return new(summary, [], change.HasGraphs ? Involvement.Of(change, outliers.Sign, IsOfWeights, (_, _) => true) : null)
        {
            IsPlainFailure = isSilent && totals[change.Before[0]] > 0,
        };
    }

    public abstract double Total(KeptGraph graph);

    /// <summary>The median of the snapshots that have any edge, which neither nights nor one huge weight move.</summary>
    private static double Typical(float[] totals) => totals.Where(total => total > 0).DefaultIfEmpty(1).Median();

    /// <summary>The ages before a run that lie in the same part of the cycle as this one, the newest first.</summary>
    private static IEnumerable<int> Peers(Recent recent, int age, int run)
    {
        var (cycle, period) = (recent.Cycle, recent.Cycle.Period);
        return period == 1
            ? Enumerable.Range(run, Math.Clamp(recent.History.Count - run, 0, Recent.Longest))
            : Enumerable.Range(1, (int)(cycle.Span / period)).Select(back => cycle.Earlier(age, back * period))
                .Where(other => other >= run).Take(History.Cycles);
    }

    /// <summary>
    /// The fourth root of each total, after the cycle as it was before the run is divided out. Unlike a forecast's error it says
    /// how large the network is, so a level is the same only if the size is.
    /// </summary>
    private double[] Levels(Recent recent, int run)
    {
        var totals = recent.History.Series[Name];
        var mean = totals.Skip(run).Take(History.Cycles * recent.Cycle.Period).Where(float.IsFinite).DefaultIfEmpty().Average();
        return [.. totals.Take(recent.Count + Tuning.LongestOnset).Select((total, age) =>
        {
            double[] peers = recent.Cycle.Period == 1
                ? []
                : [.. Peers(recent, age, run).Select(other => totals[other]).Where(float.IsFinite)];
            var factor = peers.Length > 0 && mean > 0 ? peers.Median() / mean : 1;
            return factor * Tuning.VolumeRatio < 1 ? double.NaN : Math.Sqrt(Math.Sqrt(total / factor));
        })];
    }
}
