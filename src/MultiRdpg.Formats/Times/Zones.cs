namespace MultiRdpg.Formats.Times;

/// <summary>Converts between UTC and a zone's clock, in ticks. A null zone is UTC, and the machine's own is never used.</summary>
internal static class Zones
{
    /// <exception cref="UsageException">No zone has this name.</exception>
    public static TimeZoneInfo Parse(string name) => TimeZoneInfo.TryFindSystemTimeZoneById(name.Trim(), out var zone)
        ? zone
        : throw new UsageException(
            $"--zone: {Excerpt.Of(name)} is not a time zone known here; "
            + "write it like Europe/Berlin, and see that tzdata is installed.");

    /// <summary>Null for UTC under any name, which then needs no conversion.</summary>
    public static TimeZoneInfo? UnlessUtc(this TimeZoneInfo? zone) =>
        zone is null || (zone.BaseUtcOffset == TimeSpan.Zero && !zone.SupportsDaylightSavingTime) ? null : zone;

    public static long ToClock(this TimeZoneInfo? zone, long utc) => zone is null ? utc : Clamped(utc + OffsetAt(zone, utc));

    /// <summary>
    /// A time that the clock shows twice is the first. One that it skips has the offset from before the change.
    /// </summary>
    public static long ToUtc(this TimeZoneInfo? zone, long clock)
    {
        if (zone is null)
        {
            return clock;
        }

        var (before, after) = (OffsetAt(zone, clock - TimeSpan.TicksPerDay), OffsetAt(zone, clock + TimeSpan.TicksPerDay));
        var isAfter = before != after && OffsetAt(zone, clock - before) != before && OffsetAt(zone, clock - after) == after;
        return Clamped(clock - (isAfter ? after : before));
    }

    public static long? ToUtc(this TimeZoneInfo? zone, long? clock) => clock is { } ticks ? zone.ToUtc(ticks) : null;

    /// <summary>The first instant at which the clock shows this time or a later one.</summary>
    public static long FirstReaches(this TimeZoneInfo? zone, long clock)
    {
        var late = zone.ToUtc(clock);
        for (var early = late - (zone.ToClock(late) - clock); late - early > 1;)
        {
            var middle = early + ((late - early) / 2);
            (early, late) = zone.ToClock(middle) >= clock ? (early, middle) : (middle, late);
        }

        return late;
    }

    private static long OffsetAt(TimeZoneInfo zone, long utc) =>
        zone.GetUtcOffset(new DateTime(Clamped(utc), DateTimeKind.Utc)).Ticks;

    private static long Clamped(long ticks) => Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks);
}
