using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>How a signal's variances are estimated.</summary>
/// <param name="Smallest">However steady a unit has been, its variance counts as at least this.</param>
/// <param name="OfWeights">Whether the number is about weights, and not about which edges there are.</param>
internal readonly record struct Variances(float Smallest, bool OfWeights = false);

/// <summary>
/// Forecasts a number for each node, pair or community. A unit keeps the rate that it had in its baseline. Its variance is its
/// own in that baseline, shrunk towards that of all units.
/// </summary>
/// <param name="recent">The snapshots.</param>
/// <param name="baselines">For each unit, the ages that may serve as its baseline, as bits.</param>
/// <param name="rows">By age, each with its past beginning right before it.</param>
/// <param name="rowInRun">
/// The row of an age in a run, whose past begins before the run. Null if no row depends on its past.
/// </param>
/// <param name="variances">How the variances are estimated.</param>
internal sealed class UnitForecast<TNoise>(
    Recent recent, uint[] baselines, Row[] rows, Func<int, int, Row>? rowInRun, Variances variances)
    where TNoise : INoise
{
    private (int Run, Row[] Rows) _latest = (1, rows);

    /// <summary>All rows by age, if a change began with this run.</summary>
    public Row[] Rows(int run)
    {
        if (_latest.Run != run && rowInRun is not null)
        {
            var own = recent.ByAge(Math.Min(run - 1, rows.Length), age => rowInRun(age, Math.Min(run, recent.Count)));
            _latest = (run, [.. own, .. rows.AsSpan(own.Length)]);
        }

        return _latest.Rows;
    }

    /// <inheritdoc cref="Forecast.Residuals"/>
    public float[][]? Residuals(int run)
    {
        if (rows.Length - run < Tuning.ShortestBaseline)
        {
            return null;
        }

        var fit = BaselineKernel<TNoise>.Fit(rows, baselines, run, variances.Smallest);
        double squares = variances.Smallest, evidence = 1;
        for (var unit = 0; unit < baselines.Length; unit++)
        {
            (squares, evidence) = (squares + fit.Squares[unit], evidence + fit.Evidence[unit]);
        }

        if (typeof(TNoise) == typeof(MeanNoise))
        {
            TreatNewUnitsAsTypical(fit, run);
        }

        var (pooled, shrunk) = ((float)(Tuning.PooledSnapshots * squares / evidence), new float[baselines.Length]);
        var inflation = variances.OfWeights ? 1 : (float)Persistence.VarianceFactor(recent.Rho, run, rows.Length - run);

        // A few units with a short baseline say little of their variance.
        inflation *= 1 + (float)(Tuning.PooledSnapshots / evidence);
        for (var unit = 0; unit < shrunk.Length; unit++)
        {
            shrunk[unit] = Math.Max(
                variances.Smallest, inflation * (fit.Squares[unit] + pooled) / (fit.Evidence[unit] + Tuning.PooledSnapshots));
        }

        // A quiet snapshot says little, and should not water down the others of its run.
        var worths = Enumerable.Range(0, run).Select(age => (float)recent.Volumes.Worth(recent.Graph(age))).ToArray();
        return [.. worths.Select((worth, age) => BaselineKernel<TNoise>.Residuals(
            Rows(run), baselines, age, SamePhase(age, run), fit, shrunk,
            MathF.Sqrt(worth / Math.Max(float.Epsilon, worths.Average()))))];
    }

    /// <summary>One unit's rate by age; NaN where the network was too quiet to tell.</summary>
    public double[] Levels(int unit, int run) =>
        unit < 0 ? [] : [.. Rows(run).Select((row, age) => recent.IsQuiet(age) ? double.NaN : row.Rate(unit))];

    /// <summary>A unit that its baseline hardly had is expected to have the mean score of the others.</summary>
    private void TreatNewUnitsAsTypical(Baseline fit, int run)
    {
        var total = fit.Rates.Zip(fit.Snapshots, (rate, count) => (double)rate * count).Sum();
        var typical = (float)(total / Math.Max(1, fit.Snapshots.Sum()));
        var ages = (uint)((1UL << rows.Length) - (1UL << run));
        for (var unit = 0; unit < baselines.Length; unit++)
        {
            if (fit.Snapshots[unit] < Tuning.ShortestBaseline && uint.PopCount(baselines[unit] & ages) >= Tuning.ShortestPast)
            {
                fit.Rates[unit] = ((fit.Rates[unit] * fit.Snapshots[unit]) + typical) / (fit.Snapshots[unit] + 1);
                (fit.Snapshots[unit], fit.Evidence[unit]) = (Tuning.ShortestBaseline, Tuning.ShortestBaseline);
            }
        }
    }

    /// <summary>The ages of the baseline that lie whole cycles before this one, as bits.</summary>
    private uint SamePhase(int age, int run) => recent.Cycle.Period == 1
        ? 0
        : recent.Ages(other => other >= run && other < rows.Length && recent.Cycle.Phase(other) == recent.Cycle.Phase(age));
}
