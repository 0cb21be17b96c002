using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Scanning;

/// <summary>The worst few units of one signal over one run of the newest snapshots.</summary>
/// <param name="Signal">The signal.</param>
/// <param name="Forecast">Its forecast.</param>
/// <param name="Sign">1 for a rise, −1 for a fall.</param>
/// <param name="Run">The snapshots, counted from the newest. With 1 the finding is a spike.</param>
/// <param name="Worst">The indices of the units, the worst first.</param>
internal sealed record Finding(ISignal Signal, Forecast Forecast, int Sign, int Run, int[] Worst)
{
    /// <summary>How far their mean residual lies above what this stream usually shows, in its usual spread.</summary>
    public double Strength { get; init; }

    /// <summary>As much of the strength as chance does not explain.</summary>
    public double Score { get; init; }

    public bool IsOfNetwork => Signal is INetworkSignal;

    public double PValue => Score <= 0 ? 1 : Math.Clamp(
        Math.Pow((Run > 1 ? Tuning.ChangeScore : Tuning.SpikeScore) / Score, Tuning.TailPower) / Tuning.TunedBudget, 1e-12, 1);

    /// <summary>How far the worst units moved, relative to where they were.</summary>
    public double Effect() => Worst.Average(unit => Forecast.Series(Forecast[unit], Run).Effect(Run));

    /// <summary>Every unit's residual over a run, with this finding's sign. Null if the run has no baseline.</summary>
    public float[]? Residuals(int run) => Forecast.Sums(run, Sign);
}
