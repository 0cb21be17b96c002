using System.Globalization;
using MultiRdpg.Streaming.Changes;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Says what happened in one sentence. It holds no user's text.</summary>
internal static class Summary
{
    // Less than this is no news, whatever its significance.
    private const double Notable = 0.1;

    /// <param name="edges">The edges of each snapshot.</param>
    /// <param name="split">Which are before the onset, and which since.</param>
    /// <param name="evidence">What the test found.</param>
    /// <param name="moved">The share of the traffic that is now between other nodes.</param>
    public static string Of(double[] edges, Split split, Evidence evidence, double moved)
    {
        var (before, after) = split.Means(edges);
        before = evidence.Jump is null ? before : edges[^(evidence.Run + 1)];
        if (before == 0 || after == 0)
        {
            return before == 0
                ? $"Edges rose from none to {Number(after)} a snapshot: the network woke up."
                : $"Edges fell 100%, from {Number(before)} a snapshot to none: the network fell silent.";
        }

        var shift = Math.Abs(after - before) / before;
        var volume =
            $"{(after > before ? "rose" : "fell")} {Percent(shift)}, from {Number(before)} to {Number(after)} a snapshot";
        if (evidence.Jump is { } jump && Math.Min(jump.Lost, jump.Gained) > Math.Max(jump.Usual, Notable * before / 2))
        {
            var traffic = shift >= Notable ? $"Edges {volume}, and traffic" : "The same traffic";
            return $"{traffic} moved at once: {Percent(jump.Lost / before)} of the {Number(before)} edges were replaced, "
                + $"against {Percent(jump.Usual / 2 / before)} in a usual snapshot.";
        }

        if (evidence.ByVolume && moved < 2 * Notable)
        {
            return $"Edges {volume}.";
        }

        if (evidence.ByVolume || (shift >= Notable && Math.Abs(after - before) > 2 * split.Error(edges)))
        {
            return $"Edges {volume}, and about {Percent(moved)} of the traffic moved.";
        }

        var share = $"about {Percent(moved)} of it is now between other nodes";
        return shift >= Notable
            ? $"Traffic moved: {share}, while edges {volume}, which is within their usual swing."
            : $"The same traffic moved: {share}, at {Number(after)} edges a snapshot against {Number(before)} before.";
    }

    private static string Percent(double share) =>
        (100 * share).ToString(share is > 0 and < 0.01 ? "0.0#" : "#,0", CultureInfo.InvariantCulture) + "%";

    private static string Number(double value) => value.ToString(value < 10 ? "0.#" : "#,0", CultureInfo.InvariantCulture);
}
