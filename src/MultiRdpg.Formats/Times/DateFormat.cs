using System.Globalization;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Times;

/// <summary>The value of <c>--date-format</c>: a unit for numbers, an order of day and month, or a whole pattern.</summary>
internal sealed partial record DateFormat(TimeUnit? Unit = null, DateOrder? Order = null, string? Pattern = null)
{
    /// <summary>For times of day without a date: whether a new day starts wherever they go back.</summary>
    public bool? ClockWraps { get; init; }

    /// <exception cref="UsageException">The text is none of these.</exception>
    public static DateFormat Parse(string text) => text.Trim().ToLowerInvariant() switch
    {
        "day-first" or "dmy" => new(Order: DateOrder.DayFirst),
        "month-first" or "mdy" => new(Order: DateOrder.MonthFirst),
        "year-first" or "ymd" => new(Order: DateOrder.YearFirst),
        "unix" or "unix-s" or "%s" => new(TimeUnit.Seconds),
        "unix-ms" => new(TimeUnit.Milliseconds),
        "unix-us" => new(TimeUnit.Microseconds),
        "unix-ns" => new(TimeUnit.Nanoseconds),
        "excel" => new(TimeUnit.SpreadsheetDays),
        "clock" => new() { ClockWraps = false },
        "clock-days" => new() { ClockWraps = true },
        _ => FromPattern(text.Trim()),
    };

    /// <summary>The time in UTC, if the text follows the pattern. Without an offset it is in the zone.</summary>
    public long? ByPattern(ReadOnlySpan<char> text, TimeZoneInfo? zone = null)
    {
        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (Pattern is null || !DateTime.TryParseExact(text, Pattern, CultureInfo.InvariantCulture, Styles, out var time))
        {
            return null;
        }

        var isUtc = time.Kind == DateTimeKind.Utc || text.TrimEnd() is [.., 'Z'] or [.., 'U', 'T', 'C'];
        return isUtc ? time.Ticks : zone.ToUtc(time.Ticks);
    }

    private static DateFormat FromPattern(string text)
    {
        var pattern = text.Contains('%', StringComparison.Ordinal) ? Strftime().Replace(text, FromStrftime) : Normalized(text);
        var fields = string.Concat(DateField().Matches(pattern).Select(field => field.Value[0]).Where(letter => letter != '\''));
        var format = new DateFormat(Pattern: pattern, Order: fields switch
        {
            "dMy" => DateOrder.DayFirst,
            "Mdy" => DateOrder.MonthFirst,
            "yMd" => DateOrder.YearFirst,
            _ => null,
        });

        // Without a year, the framework would take this one, and results would depend on the day of the run.
        return pattern.Contains("yy", StringComparison.Ordinal) && format.RoundTrips() ? format : throw new UsageException(
            $"--date-format: cannot use {Excerpt.Of(text)}; give day-first, month-first, year-first, unix, unix-ms, unix-us, "
            + "unix-ns, excel, clock, clock-days, or a pattern with a year, such as dd/MM/yyyy or %d/%m/%Y.");
    }

    // People write DD/MM/YYYY, dd/mm/yyyy and hh:mm, which the framework would take for letters, minutes and mornings.
    private static string Normalized(string pattern)
    {
        pattern = pattern.Replace('Y', 'y').Replace('D', 'd').Replace(":MM", ":mm", StringComparison.Ordinal)
            .Replace(":SS", ":ss", StringComparison.Ordinal);
        pattern = pattern.Contains('t', StringComparison.Ordinal) ? pattern : pattern.Replace('h', 'H');
        return pattern.Contains('M', StringComparison.Ordinal)
            ? pattern
            : FirstMinutes().Replace(pattern, month => month.Value.ToUpperInvariant(), count: 1);
    }

    private static string FromStrftime(Match part) => part.Value.Replace("%-", "%", StringComparison.Ordinal) switch
    {
        "%Y" => "yyyy",
        "%y" => "yy",
        "%m" => "MM",
        "%b" => "MMM",
        "%B" => "MMMM",
        "%d" or "%e" => "dd",
        "%a" => "ddd",
        "%A" => "dddd",
        "%H" => "HH",
        "%I" => "hh",
        "%M" => "mm",
        "%S" => "ss",
        "%f" => "FFFFFFF",
        "%p" => "tt",
        "%z" or "%Z" => "K",
        "%F" => "yyyy-MM-dd",
        "%T" => "HH:mm:ss",
        ['%', ..] => throw new UsageException($"--date-format: {part.Value} is not supported; try day-first or month-first."),
        var letters => $"'{letters}'",
    };

    private bool RoundTrips()
    {
        try
        {
            return ByPattern(DateTimeOffset.UnixEpoch.ToString(Pattern, CultureInfo.InvariantCulture)) is not null;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    [GeneratedRegex("%-?.|[A-Za-z]+")]
    private static partial Regex Strftime();

    [GeneratedRegex("'[^']*'|y+|M+|(?<!d)dd?(?!d)")]
    private static partial Regex DateField();

    [GeneratedRegex("(?<![:Hhm])m+")]
    private static partial Regex FirstMinutes();
}
