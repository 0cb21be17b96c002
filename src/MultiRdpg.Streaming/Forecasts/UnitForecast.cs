using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>How a signal's variances are estimated.</summary>
/// <param name="Smallest">However steady a unit has been, its variance counts as at least this.</param>
/// <param name="Pooled">The variance of all units counts as much as so many snapshots of a unit's own.</param>
internal readonly record struct Variances(float Smallest, float Pooled);

/// <summary>
/// Forecasts a number for each node, pair or community. A unit keeps the rate that it had in its baseline. Its variance is its
/// own in that baseline, shrunk towards that of all units.
/// </summary>
/// <param name="recent">The snapshots.</param>
/// <param name="baselines">For each unit, the ages that may serve as its baseline, as bits.</param>
/// <param name="rows">By age, each with its past beginning right before it.</param>
/// <param name="rowInRun">The row of an age in a run, whose past begins before the run. Null if no row depends on its past.</param>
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

        var (pooled, shrunk) = ((float)(variances.Pooled * squares / evidence), new float[baselines.Length]);
        for (var unit = 0; unit < shrunk.Length; unit++)
        {
            shrunk[unit] = Math.Max(variances.Smallest, (fit.Squares[unit] + pooled) / (fit.Evidence[unit] + variances.Pooled));
        }

        return [.. Enumerable.Range(0, run)
            .Select(age => BaselineKernel<TNoise>.Residuals(Rows(run), baselines, age, SamePhase(age, run), fit, shrunk))];
    }

    /// <summary>One unit's rate by age; NaN where the network was too quiet to tell.</summary>
    public double[] Levels(int unit, int run) =>
        unit < 0 ? [] : [.. Rows(run).Select((row, age) => recent.IsQuiet(age) ? double.NaN : row.Rate(unit))];

    /// <summary>The ages of the baseline that lie whole cycles before this one, as bits.</summary>
    private uint SamePhase(int age, int run) => recent.Cycle.Period == 1
        ? 0
        : recent.Ages(other => other >= run && other < rows.Length && recent.Cycle.Phase(other) == recent.Cycle.Phase(age));
}
