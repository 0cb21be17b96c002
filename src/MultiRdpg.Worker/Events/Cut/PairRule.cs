using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// How release 0.2.0 moved the event time: to what two events in a row had reached. A round that it left unfinished is repeated
/// by this rule, because some of its pieces and dead letters may have been sent.
/// </summary>
internal static class PairRule
{
    private const int ConvincingRun = 1000;

    public static void Move(ref CutState state, long time, long now, Grid grid)
    {
        var (leap, reached) = (EventClock.LeapInIntervals * grid.Length, Math.Max(state.EventTime, state.Watermark));
        var (previous, shared) = (state.PreviousTime, Math.Min(state.PreviousTime, time));
        (state.PreviousTime, state.LeapRun) = (time, time - reached > leap ? state.LeapRun + 1 : 0);
        var isRealLeap = state.LeapRun >= ConvincingRun
            || (shared - now <= leap && (state.LeapRun > 2 || Math.Abs(time - previous) <= leap));
        if (shared > state.EventTime && (shared - reached <= leap || reached == Grid.None || isRealLeap))
        {
            (state.EventTime, state.Watermark) = (shared, Math.Max(state.Watermark, shared - grid.Grace));
        }
    }
}
