using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>Whether a sample's volume follows the day and the week. Null means that it is too short to say.</summary>
internal sealed record Cycles(bool? Daily, bool? Weekly)
{
    // With less than two weeks, one weekend that is this much quieter than every working day is believed.
    private const double QuietWeekend = 0.5;
    private const int MostSlots = 100_000;

    /// <param name="times">In order, in UTC ticks.</param>
    /// <param name="zone">Null for UTC.</param>
    public static Cycles Of(long[] times, TimeZoneInfo? zone)
    {
        var clock = Array.ConvertAll(times, time => zone.ToClock(time));
        var (hours, _) = WholeSlots(clock, TimeSpan.TicksPerHour);
        var (days, firstDay) = WholeSlots(clock, TimeSpan.TicksPerDay);
        bool? daily = hours.Length < 48 ? null : KnownCycle.Repeats(hours, 24);
        if (KnownCycle.Repeats(days, 7))
        {
            return new(daily, true);
        }

        var isWeekend = days.Index().ToLookup(
            day => new DateTime(firstDay).AddDays(day.Index).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday,
            day => day.Item);
        return new(daily, !isWeekend[true].Any() || isWeekend[false].Count() < 3 ? null
            : isWeekend[true].Min() + 10 < QuietWeekend * isWeekend[false].Order().ElementAt(isWeekend[false].Count() / 5)
                && days.Length < 28 && isWeekend[true].Average() < isWeekend[false].Average() * (1 + QuietWeekend) / 2 ? true
            : days.Length < 7 ? null : false);
    }

    // The first slot and the last may be partial, and are left out.
    private static (double[] Counts, long Start) WholeSlots(long[] clock, long length)
    {
        var first = (clock[0] / length) + 1;
        var counts = new double[Math.Clamp((clock[^1] / length) - first, 0, MostSlots)];
        foreach (var slot in clock.Select(time => (time / length) - first).Where(slot => slot >= 0 && slot < counts.Length))
        {
            counts[slot]++;
        }

        return (counts, first * length);
    }
}
