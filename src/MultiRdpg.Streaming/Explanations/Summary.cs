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
        if (evidence.Jump is { } jump)
        {
            before = edges[^(jump.Run + 1)];
            var replaced = Math.Min(jump.Lost, jump.Gained);
            if (replaced > jump.Usual && replaced >= Notable * before)
            {
                var traffic = Math.Abs(after - before) >= Notable * before ? $"Edges {Volume(before, after)}, and traffic" : "The same traffic";
                return $"{traffic} moved at once: {Percent(jump.Lost / before)} of the {Number(before)} edges were replaced, "
                    + $"against {Percent(jump.Usual / 2 / before)} in a usual snapshot.";
            }
        }

        if (before == 0 || after == 0)
        {
            return before == 0 ? $"Edges rose from none to {Number(after)} a snapshot: the network woke up."
                : $"Edges fell 100%, from {Number(before)} a snapshot to none: the network fell silent.";
        }

        var shift = Math.Abs(after - before) / before;
        if (evidence.ByVolume || (shift >= Notable && Math.Abs(after - before) > 2 * split.Error(edges)))
        {
            return $"Edges {Volume(before, after)}{(moved >= 2 * Notable || !evidence.ByVolume ? $", and about {Percent(moved)} of the traffic moved" : "")}.";
        }

        return shift >= Notable
            ? $"Traffic moved: about {Percent(moved)} of it is now between other nodes, while edges {Volume(before, after)}, which is within their usual swing."
            : $"The same traffic moved: about {Percent(moved)} of it is now between other nodes, at {Number(after)} edges a snapshot against {Number(before)} before.";
    }

    private static string Volume(double before, double after) =>
        $"{(after > before ? "rose" : "fell")} {Percent(Math.Abs(after - before) / before)}, from {Number(before)} to {Number(after)} a snapshot";

    private static string Percent(double share) => (100 * share).ToString(share is > 0 and < 0.01 ? "0.0#" : "#,0", CultureInfo.InvariantCulture) + "%";

    private static string Number(double value) => value.ToString(value < 10 ? "0.#" : "#,0", CultureInfo.InvariantCulture);
}
