using MultiRdpg.Formats.Times;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>The intervals into which events are cut. An interval is named by its start, and all times are UTC ticks.</summary>
internal sealed class Grid(EventSettings events)
{
    /// <summary>Stands for no time. It is before every event's.</summary>
    public const long None = 0;

    private readonly IntervalGrid _intervals = events.Intervals;

    /// <summary>The start of the first interval, if one is given.</summary>
    public long? From { get; } = events.From;

    /// <summary>How late an event may be.</summary>
    public long Grace { get; } = events.Grace.Ticks;

    /// <summary>The usual length of an interval, with a month as 31 days.</summary>
    public long Length { get; } = events.Every.Length.Ticks;

    /// <summary>The start of the interval that holds a time.</summary>
    public long StartOf(long time) => time <= None ? None : _intervals.StartOf(time);

    /// <summary>The end of the interval that holds a time, which is the start of the next.</summary>
    public long EndOf(long time) => time <= None ? None : _intervals.EndOf(time);
}
