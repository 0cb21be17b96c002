using MultiRdpg.Streaming.Comparisons;

namespace MultiRdpg.Streaming.Signals;

/// <summary>A failover or a renaming: one node falls silent, and most of its partners turn to one other node.</summary>
internal static class Replacement
{
    /// <summary>Null unless some node has taken the silent one's place.</summary>
    public static Account? Describe(Comparison change, int silent)
    {
        var lost = change.PairsAt([silent]);
        var partners = lost.Select(pair => pair.Other(silent)).Where(other => other != silent).ToHashSet();

        // A pair counts if it is new, and is in most snapshots since.
        var gained = Array.FindAll(
            change.PairsAt(partners, directed: false), pair => pair.Share.Before == 0 && 2 * pair.Share.After > 1);
        var (heir, moved) = gained
            .SelectMany(pair => new[] { pair.Source, pair.Target }.Where(end => partners.Contains(pair.Other(end))))
            .Where(end => !partners.Contains(end)).CountBy(end => end).DefaultIfEmpty().MaxBy(each => each.Value);
        if (2 * moved <= partners.Count || change.Degrees.After[heir] < 2 * change.Degrees.Before[heir])
        {
            return null;
        }

        var pairs = change.PairsAt([silent, heir]);
        var (noun, verb) = change.Directed
            && pairs.All(pair => pair.Source != silent && !(pair.Source == heir && partners.Contains(pair.Target)))
            ? ("caller", moved == 1 ? "calls" : "call")
            : ("partner", moved == 1 ? "talks to" : "talk to");
        var some = moved < partners.Count ? $"{Numbers.Text(moved)} of " : "";
        return new(
            $"{change.Name(silent)} fell silent, and {some}its {Numbers.Count(partners.Count, noun)} "
            + $"now {verb} {change.Name(heir)}.",
            [silent, heir], Involvement.Of(change, pairs, pair => pair.Touches(silent) ? pair.Share.Before : pair.Share.Change));
    }
}
