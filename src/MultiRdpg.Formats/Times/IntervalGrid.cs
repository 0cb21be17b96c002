namespace MultiRdpg.Formats.Times;

/// <summary>
/// The intervals into which files and topics are cut. All times are UTC ticks. Intervals of over an hour follow the zone's
/// clock, so a day may have 23 or 25 hours. Shorter ones keep their length, so the hour that repeats is two intervals.
/// </summary>
internal sealed class IntervalGrid
{
    // Short intervals are aligned with the clock as it stood at one moment, so that all readers agree whatever they read first.
    private static readonly long AlignedAt = new DateTime(2025, 1, 1).Ticks;

    private readonly TimeZoneInfo? _clock;
    private readonly long _origin;

    /// <param name="every">The length of an interval.</param>
    /// <param name="zone">Null for UTC.</param>
    /// <param name="from">The start of interval 0. Without it, intervals count from 1970-01-01 in the zone.</param>
    public IntervalGrid(Interval every, TimeZoneInfo? zone, long? from)
    {
        (Every, zone) = (every, zone.UnlessUtc());
        _clock = FollowsClock(every) ? zone : null;
        _origin = from is { } start ? _clock.ToClock(start)
            : DateTime.UnixEpoch.Ticks - (_clock is null ? zone.ToClock(AlignedAt) - AlignedAt : 0);
    }

    private IntervalGrid(Interval every, long origin, TimeZoneInfo? clock) => (Every, _origin, _clock) = (every, origin, clock);

    public Interval Every { get; }

    /// <summary>The grid from the midnight before a time, or from its month or year, whose interval 0 holds that time.</summary>
    public static IntervalGrid Holding(long time, Interval every, TimeZoneInfo? zone)
    {
        zone = zone.UnlessUtc();
        if (FollowsClock(every))
        {
            var near = new IntervalGrid(every, every.StartFor(zone.ToClock(time)), zone);
            return new(every, every.StartOf(near._origin, near.IndexOf(time)), zone);
        }

        var offset = zone.ToClock(AlignedAt) - AlignedAt;
        return new(every, every.StartFor(Math.Clamp(time + offset, 0, DateTime.MaxValue.Ticks)) - offset, clock: null);
    }

    /// <summary>The number of the interval that holds a time. It is negative before interval 0.</summary>
    public long IndexOf(long time)
    {
        // Division rounds the wrong way before the origin, and a clock that goes back may pass a start twice.
        var index = Every.IndexOf(_origin, _clock.ToClock(time));
        return _clock is null && time >= _origin ? index
            : StartAt(index) > time ? index - 1
            : _clock is not null && StartAt(index + 1) <= time ? index + 1
            : index;
    }

    /// <summary>The start of an interval. It is also the next one's if the clock skips the whole interval.</summary>
    public long StartAt(long index) => _clock is null
        ? Every.StartOf(_origin, index)
        : _clock.FirstReaches(Every.StartOf(_origin, index));

    /// <summary>The start of the interval that holds a time.</summary>
    public long StartOf(long time) => StartAt(IndexOf(time));

    /// <summary>The end of the interval that holds a time, which is the start of the next.</summary>
    public long EndOf(long time) => StartAt(IndexOf(time) + 1);

    private static bool FollowsClock(Interval every) => every.Length.Ticks > TimeSpan.TicksPerHour;
}
