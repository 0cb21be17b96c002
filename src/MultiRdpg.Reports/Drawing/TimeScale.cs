using System.Globalization;

namespace MultiRdpg.Reports.Drawing;

/// <summary>
/// An axis of UTC ticks, labelled at round times of a zone. A label's second line, after a line break, is the coarser unit.
/// </summary>
internal static class TimeScale
{
    private const int MostLabels = 10;
    private const int Day = 86_400;

    private static readonly int[] Seconds =
    [
        1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200,
        Day, 2 * Day, 4 * Day, 7 * Day, 14 * Day,
    ];

    private static readonly int[] Months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000];

    public static Scale Of(long first, long last, TimeZoneInfo zone)
    {
        // When clocks go back, a later time may read earlier.
        var (from, to) = (Local(first), Math.Max(Local(first), Local(last)));
        var ticks = RoundTimes(from, to).Where(tick => !zone.IsInvalidTime(tick.Time))
            .Select(tick => Label(tick.Time, tick.Format)).Where(tick => tick.Value >= first && tick.Value <= last)
            .DefaultIfEmpty(Label(new DateTime(from), "HH:mm:ss.FFF\nd MMM") with { Value = first });
        return new Scale(first, last, [.. ticks]);

        long Local(long ticks) => TimeZoneInfo.ConvertTimeFromUtc(new DateTime(ticks, DateTimeKind.Utc), zone).Ticks;

        Tick Label(DateTime local, string format) =>
            new(local.Ticks - zone.GetUtcOffset(local).Ticks, local.ToString(format, CultureInfo.InvariantCulture));
    }

    private static IEnumerable<(DateTime Time, string Format)> RoundTimes(long first, long last)
    {
        var span = TimeSpan.FromTicks(last - first);
        if (Array.Find(Seconds, step => span.TotalSeconds / step < MostLabels) is > 0 and var seconds)
        {
            // Tick 0 is a Monday's midnight, so weeks start on Mondays.
            var format =
                seconds switch { < 60 when first < last => "HH:mm:ss\nd MMM", < Day => "HH:mm\nd MMM", _ => "d MMM\nyyyy" };
            return Multiples(seconds * TimeSpan.TicksPerSecond, first, last).Select(time => (new DateTime(time), format));
        }

        var months = Array.Find(Months, step => span.TotalDays / 30.44 / step < MostLabels);
        return Multiples(months, MonthOf(first), MonthOf(last)).Where(month => month >= 12)
            .Select(month => (new DateTime((int)month / 12, ((int)month % 12) + 1, 1), months < 12 ? "MMM\nyyyy" : "yyyy"));
    }

    private static int MonthOf(long ticks) => (new DateTime(ticks).Year * 12) + new DateTime(ticks).Month - 1;

    private static IEnumerable<long> Multiples(long step, long first, long last) =>
        Enumerable.Range(0, (int)((last / step) - (first / step)) + 1).Select(i => ((first / step) + i) * step);
}
