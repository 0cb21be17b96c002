using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace MultiRdpg.Streaming.Forecasts.Kernels;

/// <summary>What each unit showed in its baseline.</summary>
/// <param name="Run">The snapshots that came after it.</param>
/// <param name="Rates">Its usual value for each unit of exposure.</param>
/// <param name="Squares">The sum of its squared errors, with outliers clipped.</param>
/// <param name="Evidence">How many snapshots say something of its variance.</param>
/// <param name="Snapshots">How many had any exposure.</param>
/// <param name="Exposures">Their exposures together.</param>
internal sealed record Baseline(int Run, float[] Rates, float[] Squares, float[] Evidence, float[] Snapshots, float[] Exposures);

/// <summary>
/// The vector loops of a forecast. Vectors have a fixed width and run across units, so the result is the same on every
/// processor.
/// </summary>
internal static class BaselineKernel<TNoise>
    where TNoise : INoise
{
    private const int Width = 8;

    // Keeps 0 / 0 from becoming NaN.
    private const float Tiny = 1e-9f;

    /// <summary>
    /// A first rate has the largest and the smallest snapshot replaced by the next. Against that, snapshots that are outliers
    /// hardly count for the rate, and are clipped in the variance. Newer snapshots count more for the rate.
    /// </summary>
    /// <param name="rows">The baseline, from the age <paramref name="first"/> on.</param>
    /// <param name="allowed">For each unit, the ages that it may use, as bits.</param>
    /// <param name="first">The age of the newest.</param>
    /// <param name="smallestVariance">No error within <see cref="Tuning.Outlier"/> times its root is an outlier.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Baseline Fit(Row[] rows, uint[] allowed, int first, float smallestVariance)
    {
        var size = allowed.Length;
        var fit = new Baseline(first, new float[size], new float[size], new float[size], new float[size], new float[size]);
        Span<Floats> values = stackalloc Floats[32], exposures = stackalloc Floats[32], squares = stackalloc Floats[32];
        var (count, decayStep, outlier) = (rows.Length - first, Tuning.BaselineDecay, Tuning.Outlier);
        for (var unit = 0; unit < size; unit += Width)
        {
            Floats snapshots = default, top = All(float.MinValue), high = top, bottom = All(float.MaxValue), low = bottom;
            for (var i = 0; i < count; i++)
            {
                var (value, exposure) = rows[first + i].Load(unit);
                var counts = Allowed(allowed, unit, first + i) & Vector256.GreaterThan(exposure, default);
                (values[i], exposures[i], snapshots) = (value & counts, exposure & counts, snapshots + (Floats.One & counts));
                var rate = value / exposure;
                Floats up = Vector256.ConditionalSelect(counts, rate, All(float.MinValue));
                Floats down = Vector256.ConditionalSelect(counts, rate, All(float.MaxValue));
                (high, top) = (Vector256.MaxNative(high, Vector256.MinNative(top, up)), Vector256.MaxNative(top, up));
                (low, bottom) = (Vector256.MinNative(low, Vector256.MaxNative(bottom, down)), Vector256.MinNative(bottom, down));
            }

            var isShort = Vector256.LessThanOrEqual(snapshots, All(Tuning.ShortestPast));
            (low, high) = (Vector256.ConditionalSelect(isShort, bottom, low), Vector256.ConditionalSelect(isShort, top, high));
            Floats sum = default, total = default, exposed = default;
            for (var (i, decay) = (0, 1f); i < count; i++, decay *= decayStep)
            {
                sum += decay * Vector256.MinNative(Vector256.MaxNative(values[i], low * exposures[i]), high * exposures[i]);
                (total, exposed) = (total + (decay * exposures[i]), exposed + exposures[i]);
            }

            var firstRate = sum / (total + All(Tiny));
            Floats evidence = default, largest = default, second = default, others = default;
            for (var i = 0; i < count; i++)
            {
                var error = TNoise.Error(values[i], exposures[i], firstRate);
                squares[i] = error * error;
                evidence += TNoise.Evidence(values[i], exposures[i], firstRate);
                var smaller = Vector256.MinNative(largest, squares[i]);
                (others, second) = (others + smaller, Vector256.MaxNative(second, smaller));
                largest = Vector256.MaxNative(largest, squares[i]);
            }

            var limit = outlier * outlier
                * Vector256.MaxNative(All(smallestVariance), (others + second) / (evidence + All(Tiny)));
            Floats clipped = sum = total = default;
            for (var (i, decay) = (0, 1f); i < count; i++, decay *= decayStep)
            {
                var share = limit / Vector256.MaxNative(limit, squares[i]);
                (sum, total) = (sum + (decay * share * share * values[i]), total + (decay * share * share * exposures[i]));
                clipped += Vector256.MinNative(limit, squares[i]);
            }

            (sum / (total + All(Tiny))).CopyTo(fit.Rates, unit);
            clipped.CopyTo(fit.Squares, unit);
            evidence.CopyTo(fit.Evidence, unit);
            exposed.CopyTo(fit.Exposures, unit);
            snapshots.CopyTo(fit.Snapshots, unit);
        }

        return fit;
    }

    /// <summary>
    /// Each unit's error in one snapshot, over its standard deviation. With a cycle, a Monday is also compared with earlier
    /// Mondays, and the smaller difference counts.
    /// </summary>
    /// <param name="rows">By age.</param>
    /// <param name="allowed">For each unit, the ages that it may use, as bits. A unit gets 0 at any other age.</param>
    /// <param name="age">The snapshot.</param>
    /// <param name="samePhase">The ages of the baseline that lie whole cycles before it, as bits.</param>
    /// <param name="fit">The baseline.</param>
    /// <param name="variances">Of each unit's errors in it.</param>
    /// <param name="weight">A factor for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Residuals(
        Row[] rows, uint[] allowed, int age, uint samePhase, Baseline fit, float[] variances, float weight)
    {
        var residuals = new float[allowed.Length];
        for (var unit = 0; unit < residuals.Length; unit += Width)
        {
            Floats rate = Vector256.Create(fit.Rates, unit), snapshots = Vector256.Create(fit.Snapshots, unit);
            var (value, exposure) = rows[age].Load(unit);
            value = TNoise.Judged(value, rate * exposure);
            var error = TNoise.Error(value, exposure, rate);
            Floats values = default, exposures = default, zero = default;
            for (var ages = samePhase; ages != 0; ages &= ages - 1)
            {
                var other = (int)uint.TrailingZeroCount(ages);
                var (earlier, counts) = (rows[other].Load(unit), Allowed(allowed, unit, other));
                (values, exposures) = (values + (earlier.Value & counts), exposures + (earlier.Exposure & counts));
            }

            if (samePhase != 0)
            {
                var seasonal = TNoise.Error(value, exposure, values / (exposures + All(Tiny)));
                var smaller = Vector256.Clamp(seasonal, Vector256.Min(error, zero), Vector256.Max(error, zero));
                error = Vector256.ConditionalSelect(Vector256.GreaterThan(exposures, zero), smaller, error);
            }

            var share = exposure * snapshots / Vector256.MaxNative(Vector256.Create(fit.Exposures, unit), All(Tiny));
            var variance = Vector256.Create(variances, unit)
                * TNoise.Uncertainty(share, All(fit.Run) / snapshots, Vector256.Create(fit.Evidence, unit));
            variance /= TNoise.AllowsForBursts
                ? Vector256.Sqrt(Vector256.Clamp(share, All(1 / Tuning.VolumeRatio), Floats.One))
                : Floats.One;
            var isJudged = Vector256.GreaterThanOrEqual(snapshots, All(Tuning.ShortestBaseline)) & Allowed(allowed, unit, age);
            ((weight * error / Vector256.Sqrt(variance)) & isJudged).CopyTo(residuals, unit);
        }

        return residuals;
    }

    /// <summary>All bits set for the units that allow this age, and none for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Allowed(uint[] allowed, int unit, int age) =>
        (Vector256<uint>.Zero - ((Vector256.Create(allowed, unit) >>> age) & Vector256<uint>.One)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats All(float value) => Vector256.Create(value);
}
