using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Scanning;

/// <summary>What every signal shows of the newest snapshots, held against what it usually shows in this stream.</summary>
/// <param name="Forecasts">Of each signal that is on.</param>
/// <param name="Findings">One for each signal, sign, run and size of group that could be judged, the highest score first.</param>
/// <param name="Calibration">With this snapshot added.</param>
internal sealed record Scan(IReadOnlyDictionary<ISignal, Forecast> Forecasts, Finding[] Findings, Calibration Calibration)
{
    /// <param name="recent">The snapshots.</param>
    /// <param name="signals">Those that are on.</param>
    /// <param name="usual">The calibration before this snapshot.</param>
    /// <param name="orderMatters">Whether, for a signal, neighbouring snapshots are more alike than others.</param>
    /// <param name="margin">Is taken off the scores of the local signals.</param>
    /// <param name="cancellationToken">Stops the scan.</param>
    public static Scan Run(
        Recent recent, ISignal[] signals, Calibration usual, Func<ISignal, bool> orderMatters, double margin,
        CancellationToken cancellationToken)
    {
        var scanned = new (ISignal Signal, Forecast Forecast, Statistic[] Statistics)[signals.Length];
        Cores.For(signals.Length, recent.IsLarge, i =>
        {
            var forecast = signals[i].Forecast(recent);
            scanned[i] = (signals[i], forecast, [.. Statistics(signals[i], forecast)]);
        }, cancellationToken);

        var findings =
            from each in scanned
            from statistic in each.Statistics
            where statistic.Value > 0
            let key = statistic.Key
            let strength = usual[key].Score(statistic.Value, key.Size) + each.Signal.HeadStart(key.Sign)
            select new Finding(each.Signal, each.Forecast, key.Sign, key.Run, statistic.Worst)
            {
                Strength = strength,
                Score = (orderMatters(each.Signal) || key.Run == 1
                    ? strength
                    : Math.Min(strength, BeyondCoincidence(statistic, usual)))
                    - (key.Size > 0 ? margin : 0),
            };
        return new(
            scanned.ToDictionary(each => each.Signal, each => each.Forecast),
            [.. findings.OrderByDescending(finding => finding.Score)],
            usual.With(scanned.SelectMany(each => each.Statistics).Select(statistic => (statistic.Key, statistic.Value))));
    }

    /// <summary>Null if no signal of that name is on.</summary>
    public (ISignal Signal, Forecast Forecast)? Named(string name) =>
        Forecasts.Keys.FirstOrDefault(signal => signal.Name == name) is { } found ? (found, Forecasts[found]) : null;

    private static IEnumerable<Statistic> Statistics(ISignal signal, Forecast forecast)
    {
        int[] signs = signal.Watches switch { Moves.Rises => [1], Moves.Falls => [-1], _ => [1, -1] };
        var runs = from run in Tuning.Runs let rows = forecast.Residuals(run) from sign in signs select (run, rows, sign);
        foreach (var (run, rows, sign) in runs)
        {
            var sums = rows is null ? null : RunSum.Of(rows, sign);
            var worst = sums is null ? [] : RunSum.Worst(sums, forecast.Count, Tuning.GroupSizes[^1]);
            foreach (var size in signal is INetworkSignal ? [0] : Tuning.GroupSizes)
            {
                // A group is a third of the units at most. More than that is the whole network.
                int[] group = size <= 1 || 3 * size <= forecast.Count ? [.. worst.Take(Math.Max(1, size))] : [];
                var value = sums is null ? float.NaN : group.Select(unit => sums[unit]).DefaultIfEmpty().Average();
                yield return new(new(signal.Name, sign, run, size), value, group);
            }
        }
    }

    /// <summary>
    /// Where order does not matter, odd snapshots fall next to each other by chance, and too seldom for a run's own track to
    /// learn of it. There a run scores only as high as its snapshots are odd on their own.
    /// </summary>
    private static double BeyondCoincidence(Statistic statistic, Calibration usual)
    {
        var key = statistic.Key;
        var alone = usual[key with { Run = 1 }].Score(statistic.Value / MathF.Sqrt(key.Run), key.Size);
        return Tuning.ChangeScore + alone - (key.Run > 2 && key.Size > 0 ? Tuning.OddInALongRun : Tuning.OddInAShortRun);
    }

    /// <summary>The mean sum of the worst units over a run; NaN if the run has no baseline.</summary>
    private readonly record struct Statistic(TrackKey Key, float Value, int[] Worst);
}
