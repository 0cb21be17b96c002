using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>What an event's time means for its partition.</summary>
internal enum Timing
{
    OnTime,

    /// <summary>Accepted, but far ahead of both the clock and the other events, so it says nothing about the present.</summary>
    Stray,

    /// <summary>Refused: its interval is closed.</summary>
    Late,

    /// <summary>Refused: beyond <c>Limits:MaxFuture</c>.</summary>
    Future,
}

/// <summary>
/// Moves a partition's event time and watermark with the events of one round. The event time is what most recent events have
/// reached, and is never ahead of the round's clock. The same state and events always give the same outcome.
/// </summary>
/// <param name="grid">The intervals and the grace.</param>
/// <param name="maxFuture">How far an event may leap ahead of the clock, in ticks.</param>
/// <param name="before">The state at the round's start.</param>
internal sealed class EventClock(Grid grid, long maxFuture, CutState before)
{
    public const int LeapInIntervals = 10;

    private readonly long _leap = LeapInIntervals * grid.Length;
    private CutState _state = before;

    // The last event's interval, which is nearly always the next one's too.
    private (long Start, long End) _interval;

    /// <summary>The worker's clock, by which the round's events are judged.</summary>
    public long Now { get; set; }

    /// <summary>Whether it repeats a round that release 0.2.0 logged, which must get that release's outcome.</summary>
    public bool FollowsPairRule { get; init; }

    public Majority Majority { get; } = new(before.Votes);

    public long Watermark => _state.Watermark;

    /// <summary>The event time, or the later time that idleness has moved the partition to.</summary>
    public long Reached => _state.Watermark == Grid.None ? _state.EventTime : Math.Max(_state.EventTime, Watermark + grid.Grace);

    /// <summary>The start of the interval of the last event that was observed.</summary>
    public long Interval => _interval.Start;

    /// <summary>Judges an event, and counts its vote unless it is refused.</summary>
    public Timing Observe(long time)
    {
        if (time < _interval.Start || time >= _interval.End)
        {
            _interval = (grid.StartOf(time), grid.EndOf(time));
        }

        if (_interval.End <= _state.Watermark)
        {
            return Timing.Late;
        }

        var isLeap = time - Math.Max(_state.EventTime, _state.Watermark) > _leap;
        if (isLeap && time - Now > maxFuture)
        {
            return Timing.Future;
        }

        if (FollowsPairRule)
        {
            PairRule.Move(ref _state, time, Now, grid);
            return Timing.OnTime;
        }

        _state.PreviousTime = time;
        if (Majority.Add(time, Reached) is not Grid.None and var winner)
        {
            _state = MovedTo(_state, Math.Min(winner, Now));
        }

        // The median of three, so that no single clock decides how much is left out.
        if (_state.IsAfterGap && Majority.Count >= 3)
        {
            _state = PastGap(_state);
        }

        return isLeap && time - Now > _leap ? Timing.Stray : Timing.OnTime;
    }

    /// <summary>
    /// What retention deleted before an event from before <c>--from</c> is earlier still, apart from the grace.
    /// </summary>
    public void ObserveBeforeFrom(long time) => _state.IsAfterGap &= time + grid.Grace >= grid.From;

    /// <summary>The state at the round's end.</summary>
    /// <param name="eventTime">A time that the events have reached by other evidence than their votes, or none.</param>
    public CutState After(long eventTime)
    {
        var state = _state.IsAfterGap && eventTime != Grid.None ? PastGap(_state) : _state;
        return MovedTo(state, eventTime) with { Votes = Majority.Save() };
    }

    private CutState MovedTo(CutState state, long eventTime) => eventTime > state.EventTime
        ? state with { EventTime = eventTime, Watermark = Math.Max(state.Watermark, eventTime - grid.Grace) }
        : state;

    // No deleted event was later than these by more than the grace, or these would have been late.
    private CutState PastGap(CutState state) => state with
    {
        IsAfterGap = false,
        CompleteFrom = Math.Max(state.CompleteFrom, grid.EndOf(Math.Min(Majority.Median, Now) + grid.Grace)),
    };
}
