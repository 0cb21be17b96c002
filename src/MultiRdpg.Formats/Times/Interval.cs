using System.Globalization;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Times;

/// <summary>The length of a snapshot: a fixed number of ticks, or a number of calendar months.</summary>
internal sealed partial record Interval
{
    private static readonly (long Ticks, string[] Names)[] Units =
    [
        (TimeSpan.TicksPerDay * 7, ["w", "wk", "week", "weeks"]),
        (TimeSpan.TicksPerDay, ["d", "day", "days"]),
        (TimeSpan.TicksPerHour, ["h", "hr", "hour", "hours"]),
        (TimeSpan.TicksPerMinute, ["m", "min", "mins", "minute", "minutes"]),
        (TimeSpan.TicksPerSecond, ["s", "sec", "secs", "second", "seconds"]),
        (TimeSpan.TicksPerMillisecond, ["ms"]),
    ];

    private long _ticks;
    private int _months;
    private string _text = "";

    /// <summary>A bare number, which counts the steps of the file's own times, or else 0.</summary>
    public decimal Steps { get; private init; }

    public bool IsBare => Steps > 0;

    /// <summary>The length, with a month as 31 days.</summary>
    public TimeSpan Length => new(_ticks + (_months * 31 * TimeSpan.TicksPerDay));

    /// <exception cref="UsageException">The text is no interval.</exception>
    public static Interval Parse(string text)
    {
        var match = Form().Match(text.Trim());
        var count = match.Success ? decimal.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var unit = match.Groups[2].Value;
        if (unit == "M")
        {
            throw new UsageException($"--every: {Excerpt.Of(text)} could be minutes or months; write {count}m or {count}mo.");
        }

        unit = unit.ToLowerInvariant();
        var months = count * unit switch { "mo" or "month" or "months" => 1, "y" or "year" or "years" => 12, _ => 0 };
        var ticks = count * Array.Find(Units, known => known.Names.Contains(unit)).Ticks;
        var valid = unit == "" ? count > 0
            : (ticks >= TimeSpan.TicksPerMillisecond && ticks <= 36_600 * TimeSpan.TicksPerDay)
                || (months is >= 1 and <= 1200 && decimal.IsInteger(months));
        return valid
            ? new() { _ticks = (long)ticks, _months = (int)months, Steps = unit == "" ? count : 0, _text = text.Trim() }
            : throw new UsageException(
                $"--every: {Excerpt.Of(text)} is not an interval from 1ms to 100y; "
                + "write one such as 30s, 5m, 1h, 1d, 7d or 1mo.");
    }

    /// <summary>A bare number as that many <paramref name="unit"/>s.</summary>
    public Interval InStepsOf(TimeUnit unit) =>
        this with { _ticks = (long)Math.Clamp(Steps * unit.Ticks, 1, DateTime.MaxValue.Ticks), Steps = 0 };

    /// <summary>
    /// The start of the interval that holds <paramref name="time"/>, on a grid from that day's midnight. Months and years
    /// start on their first day.
    /// </summary>
    public long StartFor(long time)
    {
        var day = new DateTime(time).Date;
        return _months == 0
            ? time - ((time - day.Ticks) % _ticks)
            : new DateTime(day.Year, _months % 12 == 0 ? 1 : day.Month, 1).Ticks;
    }

    /// <summary>The number of the interval that holds <paramref name="time"/>, from 0 at <paramref name="start"/>.</summary>
    public long IndexOf(long start, long time)
    {
        if (_months == 0)
        {
            return (time - start) / _ticks;
        }

        DateTime first = new(start), moment = new(time);
        var months = ((moment.Year - first.Year) * 12) + moment.Month - first.Month;
        return (first.AddMonths(months) > moment ? months - 1 : months) / _months;
    }

    public long StartOf(long start, long index) =>
        _months == 0 ? start + (index * _ticks) : new DateTime(start).AddMonths((int)index * _months).Ticks;

    public override string ToString() => _text;

    [GeneratedRegex(@"^([0-9]{1,12}(?:\.[0-9]{1,9})?) ?([A-Za-z]*)\z")]
    private static partial Regex Form();
}
