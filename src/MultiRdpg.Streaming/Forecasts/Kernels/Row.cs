using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MultiRdpg.Streaming.Forecasts.Kernels;

/// <summary>A signal's numbers in one snapshot, one for each unit and padded to whole vectors.</summary>
/// <param name="Values">What was counted or added up.</param>
/// <param name="Exposures">What each value should be proportional to; null if that is the same for all.</param>
/// <param name="Exposure">The common exposure, such as the snapshot's edges.</param>
internal readonly record struct Row(float[] Values, float[]? Exposures, float Exposure = 0)
{
    /// <summary>What all rates of this snapshot have in common. Forecasts do not see it.</summary>
    public float Shift { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<float> Value, Vector256<float> Exposure) Load(int unit)
    {
        var exposure = Exposures is null ? Vector256.Create(Exposure) : Vector256.Create(Exposures, unit);
        return (Vector256.Create(Values, unit) - (exposure * Shift), exposure);
    }

    /// <summary>A unit's value for each unit of exposure; NaN without any.</summary>
    public double Rate(int unit) => (Exposures?[unit] ?? Exposure) is > 0 and var exposure ? Values[unit] / exposure : double.NaN;
}
