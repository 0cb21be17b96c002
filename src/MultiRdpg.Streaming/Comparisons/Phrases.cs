using System.Text.RegularExpressions;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>Names and times as summaries write them.</summary>
internal static partial class Phrases
{
    private const int NamesListed = 3;
    private const int LongestName = 80;

    private static readonly (TimeSpan Length, string One, string Noun)[] TimeUnits =
    [
        (TimeSpan.FromDays(365.25), "a year", "year"), (TimeSpan.FromDays(365.25 / 12), "a month", "month"),
        (TimeSpan.FromDays(7), "a week", "week"), (TimeSpan.FromDays(1), "a day", "day"),
        (TimeSpan.FromHours(1), "an hour", "hour"), (TimeSpan.FromMinutes(1), "a minute", "minute"),
        (TimeSpan.FromSeconds(1), "a second", "second"),
    ];

    /// <summary>A node's id, on one line and short enough for a notification. A bare number would read as a count.</summary>
    public static string Name(this Comparison change, int node) => change.Names([node]);

    /// <summary>
    /// "a", "a and b", "a, b, c and 5 more", "nodes 7 and 9"; or where no node may be named, "2 members of sales".
    /// </summary>
    public static string Names(this Comparison change, IReadOnlyCollection<int> nodes)
    {
        if (change.Recent.Options.SmallestCommunity > 0)
        {
            return nodes.Select(node => change.Recent.Partition.Labels[node]).Distinct().ToArray()
                is [not Partition.None and var only]
                ? $"{Numbers.Count(nodes.Count, "member")} of {change.CommunityName(only)}"
                : Numbers.Count(nodes.Count, "node");
        }

        var listed = nodes.Count > NamesListed + 1 ? NamesListed : nodes.Count;
        string[] names = [.. nodes.Take(listed).Select(node => Shown(change.Id(node)))];
        var noun = names.Length == 0 || !IsNumber(names[0]) ? "" : nodes.Count > 1 ? "nodes " : "node ";
        names = listed < nodes.Count ? [.. names, $"{Numbers.Text(nodes.Count - listed)} more"] : names;
        return noun + (names.Length < 2 ? string.Concat(names) : $"{string.Join(", ", names[..^1])} and {names[^1]}");
    }

    /// <summary>"sales", "community 7", "ann's community (41 members)".</summary>
    public static string CommunityName(this Comparison change, int community, bool withSize = true)
    {
        var partition = change.Recent.Partition;
        var name = Shown(partition.Namesake(community) ?? partition.Ids[community]);
        return partition.Namesake(community) is null
            ? IsNumber(name) ? $"community {name}" : name
            : $"{(IsNumber(name) ? "node " : "")}{name}'s community"
                + (withSize ? $" ({Numbers.Count(partition.Sizes[community], "member")})" : "");
    }

    /// <summary>Starts with a capital, unless it starts with a user's own text.</summary>
    public static string Sentence(string text) =>
        Numbered().IsMatch(text) ? $"{char.ToUpperInvariant(text[0])}{text[1..]}" : text;

    /// <summary>"a day", "every 12 hours"; or "a snapshot" if the stream has no such interval.</summary>
    public static string Per(this Comparison change)
    {
        var history = change.Recent.History;
        var regular = change.After.Concat(change.Before).Where(age => age + 1 < history.Count)
            .Select(age => (history.Time(age) - history.Time(age + 1)) / history.Interval).ToArray();
        return 2 * regular.Count(gap => Math.Round(gap) == 1) < regular.Length
            || UnitOf(history.Interval) is not var (length, one, noun)
            ? "a snapshot"
            : Math.Round(history.Interval / length) is var count && count == 1 ? one : $"every {Numbers.Count(count, noun)}";
    }

    /// <summary>"6 days", in the unit of the stream's interval, or in hours or days if it is long.</summary>
    public static string Duration(this Comparison change, TimeSpan duration)
    {
        var (length, _, noun) = UnitOf(change.Recent.History.Interval) ?? TimeUnits[^1];
        return length < TimeSpan.FromDays(1) && duration >= TimeSpan.FromDays(2) ? Numbers.Count(duration.TotalDays, "day")
            : length < TimeSpan.FromHours(1) && duration >= TimeSpan.FromHours(2) ? Numbers.Count(duration.TotalHours, "hour")
            : Numbers.Count(duration / length, noun);
    }

    /// <summary>"week", "day"; or "cycle" if it has no such name.</summary>
    public static string CycleName(this Comparison change) =>
        change.Recent.History.Interval * change.Recent.Cycle.Period is var cycle && UnitOf(cycle) is var (length, _, noun)
        && Math.Round(cycle / length) == 1 ? noun : "cycle";

    /// <summary>The largest unit that the interval is a whole number of. Months and years may be two days off.</summary>
    private static (TimeSpan Length, string One, string Noun)? UnitOf(TimeSpan interval) => TimeUnits
        .Where(unit => unit.Length.Days > 7
            ? interval.Days > 28 && (interval - (unit.Length * Math.Round(interval / unit.Length))).Duration().Days < 2
            : interval.Ticks > 0 && interval.Ticks % unit.Length.Ticks == 0)
        .Cast<(TimeSpan, string, string)?>().FirstOrDefault();

    private static string Shown(string text) => PlainText.Shorten(PlainText.Escape(text), LongestName);

    private static bool IsNumber(string id) => id.Length > 0 && id.All(char.IsAsciiDigit);

    [GeneratedRegex("^(nodes?|community) [0-9]")]
    private static partial Regex Numbered();
}
