using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace MultiRdpg.Streaming;

/// <summary>
/// The public properties of <see cref="DetectorOptions"/>, spelt as their flags are. A new one needs no line here.
/// </summary>
internal static class OptionText
{
    private static readonly DetectorOptions Defaults = new();

    private static readonly ConditionalWeakTable<object, string[]> Shown = [];

    // The table is the value of --communities.
    private static readonly PropertyInfo[] Properties =
    [
        .. typeof(DetectorOptions).GetProperties().Where(property => property.Name != nameof(DetectorOptions.CommunityTable))
            .OrderBy(property => property.MetadataToken),
    ];

    /// <summary>
    /// Says how to spell a value that does not spell itself, such as the name of the file that it was read from.
    /// </summary>
    public static T ShownAs<T>(T value, params string[] text)
        where T : class
    {
        Shown.AddOrUpdate(value, text);
        return value;
    }

    /// <summary>FalseAlarmEvery is spelt false-alarm-every.</summary>
    public static string Name(string property) => JsonNamingPolicy.KebabCaseLower.ConvertName(property);

    /// <summary>One option's value, or its items if it is a list. None if it is not set.</summary>
    public static string[] Values(DetectorOptions options, string property) =>
        Values(options, Properties.Single(known => known.Name == property));

    /// <summary>
    /// The flags that give these options, quoted for a shell. A default is left out, but for the window and cycle.
    /// </summary>
    public static IEnumerable<string> Flags(DetectorOptions options) =>
        from property in Properties
        let values = Values(options, property)
        where property.Name is nameof(options.Window) or nameof(options.Period)
            || !values.SequenceEqual(Values(Defaults, property))
        from value in values
        select property.PropertyType == typeof(bool) ? $"--{Name(property.Name)}" : $"--{Name(property.Name)} {Quoted(value)}";

    /// <summary>Every option as <c>name=value</c>, with spaces between, as the worker's state keeps them.</summary>
    public static string Describe(DetectorOptions options) => string.Join(
        ' ', Properties.Select(property => $"{Name(property.Name)}={string.Join(',', Values(options, property))}"))
        .ToLowerInvariant();

    /// <summary>A stored description, with the defaults of the options that did not exist when it was written.</summary>
    public static string Complete(string described) => string.Join(
        ' ',
        Describe(Defaults).Split(' ')
            .Where(option => !$" {described}".Contains($" {option.Split('=')[0]}=", StringComparison.Ordinal))
            .Prepend(described));

    private static string[] Values(DetectorOptions options, PropertyInfo property) => property.GetValue(options) switch
    {
        null => property.PropertyType == typeof(EventCalendar) ? [] : ["auto"],
        CommunityMode.Auto when options.CommunityTable is { } table => Shown.TryGetValue(table, out var text) ? text : ["table"],
        var value when Shown.TryGetValue(value, out var text) => text,
        IEnumerable items and not string => [.. items.Cast<object>().Select(Spell)],
        var value => [Spell(value)],
    };

    private static string Spell(object value) => value switch
    {
        bool or Enum => Name($"{value}"),
        TimeZoneInfo zone => zone.Id,
        Spacing { Snapshots: { } count } => Spell(count),
        Spacing { Duration: { } length } => Spell(length),
        TimeSpan length when length.Ticks % TimeSpan.TicksPerDay == 0 => $"{Spell(length.TotalDays)}d",
        TimeSpan length when length.Ticks % TimeSpan.TicksPerHour == 0 => $"{Spell(length.TotalHours)}h",
        TimeSpan length => $"{Spell(length.TotalSeconds)}s",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Quoted(string value) =>
        value.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=@:+".Contains(letter, StringComparison.Ordinal))
            ? value
            : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
