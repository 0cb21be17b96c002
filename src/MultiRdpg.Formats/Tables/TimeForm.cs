using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Tables;

/// <summary>What the numbers in a column of times mean. It is chosen once, so that a stray value shows as one.</summary>
/// <param name="Description">For the user.</param>
/// <param name="Unit">Null where numbers spell dates.</param>
/// <param name="IsCounter">Whether the numbers are something other than Unix times.</param>
internal sealed record TimeForm(string Description, TimeUnit? Unit = null, bool IsCounter = false)
{
    private static readonly TimeForm Calendar = new("years or months");

    public static TimeForm Clock { get; } = new("times of day, put on 1970-01-01");

    /// <summary>Whether each Unix time has the unit that its own size suggests, as in the worker's events.</summary>
    public bool UnitsMayDiffer { get; init; }

    /// <param name="sample">The column's first values.</param>
    /// <param name="words">The words of its name, in lower case.</param>
    /// <param name="file">Its file.</param>
    public static TimeForm Of(IReadOnlyList<string> sample, string[] words, InputFile file)
    {
        var numbers = sample.Select(text => TimeUnit.Number(text)).OfType<decimal>().Order().ToArray();
        var median = numbers.Length > 0 ? numbers[numbers.Length / 2] : 0;
        if (Mostly(text => ClockText.IsClock(text) ? 0 : null))
        {
            return Clock;
        }

        if (file.Options.DateFormat?.Unit is { } given)
        {
            return new(given.Name, given, IsCounter: true);
        }

        if (2 * numbers.Length <= sample.Count || file.Options.DateFormat is not null || Mostly(text => DateText.Compact(text)))
        {
            return new(file.Options.DateFormat?.Pattern is { } pattern ? $"dates as {pattern}" : "dates");
        }

        if (Math.Abs(median) >= 1e8m)
        {
            return new($"Unix {TimeUnit.OfMagnitude(median).Name}", TimeUnit.OfMagnitude(median));
        }

        var byCalendar = words.Contains("year") || words.Contains("month") || file.Options.Every?.Length.TotalDays >= 31;
        if (byCalendar && Mostly(text => DateText.YearOrMonth(text)))
        {
            return Calendar;
        }

        if (MayBeSpreadsheetDays(median) && numbers[0] > 25_000 && (words.Contains("date") || !numbers.All(decimal.IsInteger)))
        {
            throw DaysOrSeconds(sample[0], file);
        }

        var unit = words.Select(TimeUnit.Named).LastOrDefault(named => named is not null) ?? TimeUnit.Seconds;
        return new($"{unit.Name} counted from zero", unit, IsCounter: true);

        bool Mostly(Func<string, long?> read) => sample.Count(text => read(text) is not null) >= Math.Max(1, 0.9 * sample.Count);
    }

    /// <summary>A spreadsheet shows the dates of 1982 to 2064 like this once their cells have lost their format.</summary>
    public static bool MayBeSpreadsheetDays(decimal number) => number is > 30_000 and < 60_000;

    public static UsageException DaysOrSeconds(string time, InputFile file) => file.Fault(
        $"the time {Excerpt.Of(time)} could be a spreadsheet's count of days, or seconds from zero; "
        + "pass --date-format excel or --date-format unix");

    /// <summary>Whether a number is a Unix time between 1980 and 2040, in any unit.</summary>
    public static bool LooksLikeUnix(decimal number) =>
        TimeUnit.OfMagnitude(number).TicksOf(number) is { } ticks && new DateTime(ticks).Year is >= 1980 and < 2040;

    public long? TicksOf(decimal number, ReadOnlySpan<char> text, TimeZoneInfo? zone) =>
        UnitsMayDiffer ? LoneTime.Ticks(text, zone)
        : Unit is not null ? Unit.TicksOf(number, zone)
        : this == Calendar ? zone.ToUtc(DateText.YearOrMonth(text))
        : zone.ToUtc(DateText.Compact(text)) ?? (LooksLikeUnix(number) ? TimeUnit.UnixTicks(text) : null);
}
