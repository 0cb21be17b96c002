using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Settings;

/// <summary>
/// The settings outside any section, on which the defaults of several sections rest. Each may be read repeatedly.
/// </summary>
internal static class Deployment
{
    public const string NameKey = "Name", ZoneKey = "Zone";

    // Leaves room for the longest ending of a topic's name.
    private const int LongestName = 200;

    /// <summary>The name of the group, and the start of the topics' names. Null if none is given.</summary>
    public static string? Name(SettingReader reader) => reader.Text(NameKey, "", ProblemWithName) is { Length: > 0 } name
        ? name
        : null;

    /// <summary>The zone of days, cycles, the calendar, the pages and times without an offset.</summary>
    public static TimeZoneInfo Zone(SettingReader reader, string key = ZoneKey, TimeZoneInfo? fallback = null) =>
        FindZone(reader.Text(key, (fallback ?? TimeZoneInfo.Utc).Id, name => FindZone(name) is null
            ? $"{Excerpt.Of(name)} is not a time zone known here; write it like Europe/Berlin, and see that tzdata is installed"
            : null))!;

    private static TimeZoneInfo? FindZone(string name) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;

    private static string? ProblemWithName(string name) =>
        name.Length <= LongestName && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-')
            ? null
            : $"{Excerpt.Of(name)} cannot start a topic's name; use up to {LongestName} letters, digits, dots, hyphens and "
                + "underscores";
}
