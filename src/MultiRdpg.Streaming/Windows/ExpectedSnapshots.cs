namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The snapshots that the calendar expected. They get a result, and then leave the window, so they are in no baseline. The
/// others are counted by their step, which without a calendar is their sequence number. Immutable.
/// </summary>
/// <param name="Count">How many there have been.</param>
/// <param name="InARow">How many of them came since the last other snapshot. If any, the window's newest member is one.</param>
/// <param name="Ticks">The times of the newest, newest first.</param>
internal sealed record ExpectedSnapshots(long Count, int InARow, long[] Ticks)
{
    /// <summary>The history's series of how many came right before each snapshot.</summary>
    public const string Series = "expected before";

    public const int MostTimes = 256;

    public static ExpectedSnapshots None { get; } = new(0, 0, []);

    public ExpectedSnapshots After(DateTimeOffset time, bool expected) =>
        expected ? new(Count + 1, InARow + 1, [time.UtcTicks, .. Ticks.Take(MostTimes - 1)]) : this with { InARow = 0 };

    /// <summary>How many came after the snapshot of this age.</summary>
    public static long Since(History history, int age) =>
        history.Series.GetValueOrDefault(Series, []).Take(age).Where(float.IsFinite).Sum(count => (long)count);
}
