using System.Globalization;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Times;

/// <summary>What a time written as a number counts, and from when.</summary>
internal sealed partial record TimeUnit(string Name, decimal Ticks, long Origin)
{
    private static readonly long Epoch = DateTime.UnixEpoch.Ticks;

    public static TimeUnit Seconds { get; } = Unix("seconds", TimeSpan.TicksPerSecond);

    public static TimeUnit Milliseconds { get; } = Unix("milliseconds", TimeSpan.TicksPerMillisecond);

    public static TimeUnit Microseconds { get; } = Unix("microseconds", TimeSpan.TicksPerMicrosecond);

    public static TimeUnit Nanoseconds { get; } = Unix("nanoseconds", 0.01m);

    public static TimeUnit SpreadsheetDays { get; } =
        new("spreadsheet days", TimeSpan.TicksPerDay, new DateTime(1899, 12, 30).Ticks);

    /// <summary>The unit that a word in a column's name stands for, if any.</summary>
    public static TimeUnit? Named(string word) => word switch
    {
        "ns" or "nanos" => Nanoseconds,
        "us" or "micros" => Microseconds,
        "ms" or "millis" or "milliseconds" => Milliseconds,
        "s" or "sec" or "second" or "seconds" => Seconds,
        "min" or "minute" or "minutes" => Unix("minutes", TimeSpan.TicksPerMinute),
        "h" or "hour" or "hours" => Unix("hours", TimeSpan.TicksPerHour),
        "day" or "days" => Unix("days", TimeSpan.TicksPerDay),
        "week" or "weeks" => Unix("weeks", 7 * TimeSpan.TicksPerDay),
        _ => null,
    };

    /// <summary>The unit in which a Unix time falls between 1973 and the year 5138. There is only one.</summary>
    public static TimeUnit OfMagnitude(decimal time) => Math.Abs(time) switch
    {
        < 1e11m => Seconds,
        < 1e14m => Milliseconds,
        < 1e17m => Microseconds,
        _ => Nanoseconds,
    };

    /// <summary>A Unix time in the unit that its size suggests.</summary>
    public static long? UnixTicks(ReadOnlySpan<char> text) => Number(text) is { } time ? OfMagnitude(time).TicksOf(time) : null;

    /// <summary>A number with a decimal point or comma, or with two or more marks that group its digits in threes.</summary>
    public static decimal? Number(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        if (text.Length > 40)
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : Grouped().IsMatch(text) ? Number(string.Concat(text.ToString().Where(char.IsAsciiDigit)))
            : null;
    }

    /// <summary>Null outside the years 1 to 9999. Only a spreadsheet's days are in the zone.</summary>
    public long? TicksOf(decimal count, TimeZoneInfo? zone = null)
    {
        if (count is > 1e19m or < -1e19m || Math.Abs((double)count * (double)Ticks) > 4e18)
        {
            return null;
        }

        // A spreadsheet's fraction of a day is rounded, and 00:59:59.9997 must not fall into the hour before.
        var ticks = Origin == Epoch
            ? Math.Floor(count * Ticks)
            : Math.Round(count * Ticks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond;
        return (Origin == Epoch ? null : zone).ToUtc(DateText.InRange(Origin + (long)ticks));
    }

    private static TimeUnit Unix(string name, decimal ticks) => new(name, ticks, Epoch);

    [GeneratedRegex(@"^[0-9]{1,3}([,. '’\u00A0\u202F])[0-9]{3}(\1[0-9]{3}){1,5}\z")]
    private static partial Regex Grouped();
}
