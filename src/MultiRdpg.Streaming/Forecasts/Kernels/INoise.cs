using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Streaming.Forecasts.Kernels;

/// <summary>How a unit's number scatters around its exposure times its usual rate. Each member works on eight units.</summary>
internal interface INoise
{
    /// <summary>How unsure a forecast from this baseline is, as a factor of the variance.</summary>
    /// <param name="share">The snapshot's exposure over the baseline's mean.</param>
    /// <param name="runs">
    /// The length of the run over that of the baseline. The baseline's own error is the same all through it.
    /// </param>
    /// <param name="evidence">See <see cref="Baseline.Evidence"/>.</param>
    static virtual Vector256<float> Uncertainty(Vector256<float> share, Vector256<float> runs, Vector256<float> evidence) =>
        Vector256<float>.One + (share * runs);

    /// <summary>
    /// Whether its scale allows for bursts. Then a snapshot with less exposure than the baseline's, such as an evening, is
    /// noisier.
    /// </summary>
    static virtual bool AllowsForBursts => true;

    /// <summary>The error, on a scale where its variance depends little on the unit's size.</summary>
    static abstract Vector256<float> Error(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate);

    /// <summary>The value as it is judged, less a rise that is too small to matter whatever its significance.</summary>
    static virtual Vector256<float> Judged(Vector256<float> value, Vector256<float> expected) => value;

    /// <summary>How much a snapshot says about the unit's variance, from 0 to 1.</summary>
    static abstract Vector256<float> Evidence(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate);
}

/// <summary>
/// A count, such as a degree. People's counts come in bursts, so their variance grows with about the power 3/2 of the mean,
/// and the fourth root evens that out. On this scale a busy node's fall to nothing is as large as it should be.
/// </summary>
internal readonly struct CountNoise : INoise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Error(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        4 * (Root(value) - Root(rate * exposure));

    /// <summary>One edge more is for the signal of new pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Judged(Vector256<float> value, Vector256<float> expected) =>
        Vector256.MinNative(value, Vector256.MaxNative(expected, value - Vector256<float>.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Evidence(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        Vector256.MinNative(Vector256<float>.One, Vector256.MaxNative(value, rate * exposure));

    // One is added, so that the step from no edge to one is no larger than its chance.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Root(Vector256<float> count) => Vector256.Sqrt(Vector256.Sqrt(count + Vector256<float>.One));
}

/// <summary>
/// A count that many nodes add to, such as a community's edges. It is nearer to Poisson's, so its root is taken.
/// </summary>
internal readonly struct SumNoise : INoise
{
    public static bool AllowsForBursts => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Error(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        2 * (Root(value) - Root(rate * exposure));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Evidence(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        CountNoise.Evidence(value, exposure, rate);

    // Anscombe's offset.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Root(Vector256<float> count) => Vector256.Sqrt(count + Vector256.Create(3 / 8f));
}

/// <summary>
/// A sum of scores, one for each of a unit's edges. The exposure is the number of those edges. They are not independent, so
/// the variance grows faster than their number.
/// </summary>
internal readonly struct MeanNoise : INoise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Uncertainty(Vector256<float> share, Vector256<float> runs, Vector256<float> evidence) =>
        Vector256<float>.One + (Vector256.Create(Tuning.UnknownMeanPenalty) / evidence);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Error(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        (value - (rate * exposure)) / Vector256.Sqrt(
            Vector256.MaxNative(exposure, Vector256<float>.One) * (Vector256<float>.One + (exposure * Tuning.MeanBurstiness)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Evidence(Vector256<float> value, Vector256<float> exposure, Vector256<float> rate) =>
        Vector256.MinNative(Vector256<float>.One, exposure);
}
