using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Findings;

/// <summary>Turns a signal's forecast into findings: its worst unit, and its worst few nodes or pairs together.</summary>
internal static class ForecastScan
{
    public static IEnumerable<Finding> Of(ISource source, Forecast forecast, int[] signs, int[] runs, int[] sizes, Recent recent)
    {
        // An empty snapshot says nothing of nodes or communities, and should not teach the calibration that they are calm.
        if (source.Family != SourceFamily.Network && (forecast.Count == 0 || recent.Graph(0).EdgeCount == 0))
        {
            yield break;
        }

        var muted = Muted(source, forecast, recent);
        foreach (var (run, rows) in runs.Select(run => (run, forecast.Residuals(run))))
        {
            foreach (var sign in rows is null ? [] : signs)
            {
                var sums = RunSum.Of(rows!, sign);
                if (muted.Length > 0)
                {
                    yield return Found([muted.MaxBy(unit => sums[unit])]) with { IsMuted = true };
                    Array.ForEach(muted, unit => sums[unit] = 0);
                }

                // A set is a third of the units at most. More than that is the whole network.
                var worst = Worst(sums, forecast, sizes[^1], recent);
                foreach (var size in sizes.Where(size => size == 1 || 3 * size <= forecast.Count))
                {
                    yield return Found(worst[..size]);
                }

                Finding Found(int[] units) => Of(source, forecast, sign, run, units, units.Sum(unit => sums[unit]));
            }
        }
    }

    /// <summary>The indices of the units that have a muted node.</summary>
    public static int[] Muted(ISource source, Forecast forecast, Recent recent) => recent.Options.Mute.Count == 0 ? [] :
        [.. Enumerable.Range(0, forecast.Count).Where(index => forecast[index].Nodes.Any(node =>
            recent.Options.Mute.Any(rule => MuteRule.Covers(rule, source.Name, recent.Window.Ids[node]))))];

    /// <summary>Counts often tie. The busier unit then comes first, since the order of the ids must not decide.</summary>
    private static int[] Worst(float[] sums, Forecast forecast, int count, Recent recent)
    {
        var worst = RunSum.Worst(sums, forecast.Count, count + 1);
        for (var i = 1; i < worst.Length && sums[worst[i]] > 0; i++)
        {
            if (sums[worst[i]] == sums[worst[i - 1]] && forecast[worst[i]].IsOfNodes)
            {
                return [.. RunSum.Worst(sums, forecast.Count, 4 * worst.Length).OrderByDescending(unit => sums[unit])
                    .ThenByDescending(unit => forecast[unit].Nodes.Sum(node => recent.Partition.TotalDegrees[node]))];
            }
        }

        return worst;
    }

    private static Finding Of(ISource source, Forecast forecast, int sign, int run, int[] units, float sum) =>
        new(source, sign, run, Array.ConvertAll(units, unit => forecast[unit]), Math.Max(0, sum / MathF.Sqrt(units.Length)))
        {
            Candidates = forecast.Count,
            FitOfRun = other =>
                units.Average(unit => forecast.FitOfRun?.Invoke(unit, other) ?? forecast.Sums(other, sign)?[unit] ?? 0),
            Effect = () => units.Average(unit => forecast.Series(forecast[unit], run).Effect(run)),
        };
}
