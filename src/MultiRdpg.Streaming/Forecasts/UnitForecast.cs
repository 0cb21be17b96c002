using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>How a signal's variances are estimated.</summary>
/// <param name="Smallest">However steady a unit has been, its variance counts as at least this.</param>
/// <param name="Pooled">The variance of all units counts as much as so many snapshots of a unit's own.</param>
/// <param name="Outlier">An error in the baseline counts as at most so many standard deviations; 0 for no limit.</param>
internal readonly record struct Variances(float Smallest, float Pooled = Tuning.PooledSnapshots, float Outlier = 0);

/// <summary>
/// Forecasts a number for each node or pair. A unit keeps the rate that it had in its baseline, where newer snapshots count
/// more. Its variance is its own in that baseline, shrunk towards that of all units. Vectors have a fixed width and run across
/// units, so the result is the same on every processor.
/// </summary>
/// <param name="recent">The snapshots.</param>
/// <param name="baselines">For each unit, the ages that may serve as its baseline, as bits.</param>
/// <param name="rows">By age, each with its past beginning right before it.</param>
/// <param name="rowInRun">The row of an age in a run, whose past begins before the run.</param>
/// <param name="variances">How the variances are estimated.</param>
internal sealed class UnitForecast<TNoise>(
    Recent recent, uint[] baselines, Row[] rows, Func<int, int, Row> rowInRun, Variances variances)
    where TNoise : INoise
{
    private const int Lanes = 8;

    // Keeps 0 / 0 from becoming NaN.
    private const float Tiny = 1e-9f;

    private (int Run, Row[] Rows) _latest = (1, rows);

    /// <summary>All rows by age, if a change began with this run.</summary>
    public Row[] Rows(int run)
    {
        if (_latest.Run != run)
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

        var fits = new Fit[baselines.Length / Lanes];
        Vector256<float> squares = default, evidence = default;
        for (var i = 0; i < fits.Length; i++)
        {
            fits[i] = FitBaseline(i * Lanes, run);
            (squares, evidence) = (squares + fits[i].Squares, evidence + fits[i].Evidence);
        }

        var pooled = (Total(squares) + variances.Smallest) / (Total(evidence) + 1);
        return [.. Enumerable.Range(0, run).Select(age => Residuals(age, run, fits, pooled))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Residuals(int age, int run, Fit[] fits, float pooled)
    {
        var (row, residuals, samePhase) = (Rows(run)[age], new float[baselines.Length], SamePhase(age, run));
        for (var unit = 0; unit < residuals.Length; unit += Lanes)
        {
            var fit = fits[unit / Lanes];
            var (value, exposure) = row.Load(unit);
            value = TNoise.Judged(value, fit.Rate * exposure);
            var error = TNoise.Error(value, exposure, fit.Rate);
            error = samePhase == 0 ? error : ForItsPhaseToo(error, value, exposure, unit, samePhase);

            var shrunk = (fit.Squares + All(variances.Pooled * pooled)) / (fit.Evidence + All(variances.Pooled));
            var variance = Vector256.Max(All(variances.Smallest), shrunk * TNoise.Growth(exposure, fit.Rate))
                * TNoise.Uncertainty(fit.Snapshots, fit.Evidence);

            // A snapshot that belongs to an earlier incident of the unit is no evidence of a new one.
            var counts = Vector256.GreaterThanOrEqual(fit.Snapshots, All(Tuning.ShortestBaseline)) & Allowed(unit, age);
            ((error / Vector256.Sqrt(variance)) & counts).CopyTo(residuals, unit);
        }

        return residuals;
    }

    private Fit FitBaseline(int unit, int run)
    {
        var fit = Refit(unit, run, default, All(float.MaxValue));
        fit = Refit(unit, run, fit.Rate, All(float.MaxValue));
        return variances.Outlier == 0
            ? fit
            : Refit(unit, run, fit.Rate,
                (variances.Outlier * variances.Outlier * fit.Squares / (fit.Evidence + All(Tiny))) + All(Tiny));
    }

    /// <summary>The rate, and the errors against an earlier estimate of it. A squared error over the limit counts less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Fit Refit(int unit, int run, Vector256<float> rate, Vector256<float> limit)
    {
        Vector256<float> values = default, exposures = default, snapshots = default, squares = default, evidence = default;
        var decay = 1f;
        for (var age = run; age < rows.Length; age++, decay *= Tuning.BaselineDecay)
        {
            var (value, exposure) = rows[age].Load(unit);
            var counts = Vector256<float>.One & Allowed(unit, age);
            var error = TNoise.Error(value, exposure, rate);
            var square = error * error / TNoise.Growth(exposure, rate);
            var weight = counts * limit / Vector256.Max(limit, square);
            (values, exposures) = (values + (decay * weight * value), exposures + (decay * weight * exposure));
            (squares, snapshots) = (squares + (weight * square), snapshots + counts);
            evidence += counts * TNoise.Evidence(value, exposure, rate);
        }

        return new(values / (exposures + All(Tiny)), squares, evidence, snapshots);
    }

    /// <summary>The ages of the baseline that lie whole cycles before this one, as bits.</summary>
    private uint SamePhase(int age, int run) => recent.Cycle.Period == 1
        ? 0
        : recent.Ages(other => other >= run && other < rows.Length && recent.Cycle.Phase(other) == recent.Cycle.Phase(age));

    /// <summary>With a cycle, an error counts only as far as it is also one against the earlier snapshots of its phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<float> ForItsPhaseToo(
        Vector256<float> error, Vector256<float> value, Vector256<float> exposure, int unit, uint samePhase)
    {
        Vector256<float> values = default, exposures = default, zero = default;
        for (var ages = samePhase; ages != 0; ages &= ages - 1)
        {
            var age = (int)uint.TrailingZeroCount(ages);
            var earlier = rows[age].Load(unit);
            values += earlier.Value & Allowed(unit, age);
            exposures += earlier.Exposure & Allowed(unit, age);
        }

        var forPhase = TNoise.Error(value, exposure, values / (exposures + All(Tiny)));
        var smaller = Vector256.Clamp(forPhase, Vector256.Min(error, zero), Vector256.Max(error, zero));
        return Vector256.ConditionalSelect(Vector256.GreaterThan(exposures, zero), smaller, error);
    }

    /// <summary>All bits set for the units that allow this age, and none for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Allowed(int unit, int age) =>
        (Vector256<uint>.Zero - ((Vector256.Create(baselines, unit) >>> age) & Vector256<uint>.One)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> All(float value) => Vector256.Create(value);

    private static float Total(Vector256<float> lanes) =>
        lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7];

    private readonly record struct Fit(
        Vector256<float> Rate, Vector256<float> Squares, Vector256<float> Evidence, Vector256<float> Snapshots);
}
