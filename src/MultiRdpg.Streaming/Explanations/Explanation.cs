using System.Security.Cryptography;
using System.Text;
using MultiRdpg.Fitting;
using MultiRdpg.Streaming.Changes;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Turns evidence into an alert.</summary>
internal static class Explanation
{
    public static Alert Of(Window window, History history, Solution fit, Evidence evidence, long sequence, int period)
    {
        var split = Split.Of(window.Count, evidence.Run, period);

        // Edge counts reach back further than graphs, which a long cycle needs.
        var counts = history.Entries.TakeLast(window.Count + (period > window.Count / 2 ? 2 * period : 0))
            .Select(entry => (double)entry.Edges).ToArray();
        var summary = Summary.Of(
            counts, Split.Of(counts.Length, evidence.Run, period), evidence, MovedShare.Of(window, split, fit));
        return new(Id(window[^1], sequence), sequence - evidence.Run + 1, window[^evidence.Run].Time, summary,
            NodeShifts.Top(window, split, fit.Columns));
    }

    // The time tells apart two lives of one stream, each of which counts from 0.
    private static string Id(Snapshot snapshot, long sequence) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(
            FormattableString.Invariant($"{sequence}/{snapshot.Time.UtcTicks}/{snapshot.Stream}"))).AsSpan(0, 16));
}
