using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// Moves the event time of a partition that has been read to its end, where no more votes can be had. The median of the last
/// events counts at once if it is a usual step. A leap counts once it has stood for the grace, in which time the other producers
/// would have shown that they are still behind.
/// </summary>
/// <param name="grace">In ticks.</param>
internal sealed class EndOfLogClock(long grace)
{
    // The votes trail the events by up to twice their least lead.
    private const int UsualStepInEvents = 4 * Majority.MinLead;

    private long? _leapSince;

    /// <summary>The event time that this has found, or <see cref="Grid.None"/>.</summary>
    public long EventTime { get; private set; }

    /// <param name="clock">The partition's.</param>
    /// <param name="proven">When all that the partition had has been read. The event time stays behind it.</param>
    /// <param name="isPaused">Whether no message has come for a moment.</param>
    /// <param name="isIdle">Whether no event has come for the grace.</param>
    public void Update(EventClock clock, Moment proven, bool isPaused, bool isIdle)
    {
        var (majority, reached) = (clock.Majority, Math.Max(EventTime, clock.Reached));
        var time = majority.Newest is var newest && (isIdle || proven.Utc - newest <= 2 * grace) ? newest : majority.Median;
        var target = Math.Min(time, proven.Utc);
        if (target == Grid.None || (majority.Count < VoteState.RecentLength && !isPaused))
        {
            return;
        }

        var step = target - reached;
        var isUsual = reached == Grid.None || majority.Spacing == 0 || step <= (double)UsualStepInEvents * majority.Spacing
            || (step <= grace && (isPaused || proven.Utc - target <= grace));
        _leapSince = isUsual ? null : _leapSince ?? proven.Uptime;
        var hasStood = isIdle || proven.Uptime - _leapSince >= grace || (isPaused && majority.Lead >= Majority.MinLead);
        if (isUsual || (hasStood && time - proven.Utc <= grace))
        {
            (EventTime, _leapSince) = (Math.Max(EventTime, target), null);
        }
    }
}
