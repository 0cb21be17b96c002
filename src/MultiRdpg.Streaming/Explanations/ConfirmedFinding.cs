using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>A finding that has been dated, and that the graphs confirm.</summary>
/// <param name="Finding">The finding.</param>
/// <param name="Signal">The signal that tells of it.</param>
/// <param name="Forecast">That signal's.</param>
/// <param name="Outliers">All units that stand out in it since the onset.</param>
/// <param name="Change">The graphs before the onset against those since.</param>
/// <param name="Account">What happened.</param>
internal sealed record ConfirmedFinding(
    Finding Finding, Signal Signal, Forecast Forecast, Outliers Outliers, Comparison Change, Account Account)
{
    public SourceFamily Family => Signal.Family;

    /// <summary>Null if the graphs do not bear it out.</summary>
    public static ConfirmedFinding? Of(Finding finding, int run, Scan scan)
    {
        var signal = (finding.Source as PermutationTest)?.ToldBy ?? (Signal)finding.Source;
        var forecast = scan.Forecasts[signal.Name];
        var outliers = new Outliers(finding, forecast, run, scan.Recent);
        return (signal is NetworkSignal || outliers.Units[0] != Unit.Network)
            && Periods.Compare(scan.Recent, run, outliers.Units[0], signal.Past) is { } change
            && signal.Describe(change, outliers) is { } account
                ? new(finding, signal, forecast, outliers, change, account)
                : null;
    }
}
