namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// Places snapshots in their cycle by their times. The usual gap between two snapshots is one slot, so a missing snapshot
/// leaves a slot empty, and a day of 23 or 25 hours is still one slot.
/// </summary>
internal sealed class Cycle
{
    // How many slots before the newest snapshot each one lies, by age.
    private readonly long[] _slots;

    public Cycle(History history, int period)
    {
        Period = period;
        var ticks = history.Ticks;
        _slots = [.. Enumerable.Range(0, ticks.Count).Select(age => (long)age)];
        var interval = history.Interval.Ticks;
        if (period == 1 || ticks.Count < 2)
        {
            return;
        }

        for (var age = 1; age < _slots.Length; age++)
        {
            _slots[age] = _slots[age - 1] + Math.Max(1, (long)Math.Round((double)(ticks[age - 1] - ticks[age]) / interval));
        }

        var days = (double)interval * period / TimeSpan.TicksPerDay;
        var hour = (int)Math.Round((double)TimeSpan.TicksPerHour / interval);
        SlotsInAnHour = days > 0.99 && Math.Abs(days - Math.Round(days)) < 0.01 ? hour : 0;
    }

    /// <summary>The slots in one cycle.</summary>
    public int Period { get; }

    /// <summary>How far a change to or from daylight-saving time moves a cycle of whole days; 0 for any other cycle.</summary>
    public int SlotsInAnHour { get; }

    /// <summary>The slots from the oldest snapshot in the history to the newest.</summary>
    public long Span => _slots[^1];

    /// <summary>An age beyond the history counts as its oldest.</summary>
    public long SlotsAgo(int age) => _slots[Math.Min(age, _slots.Length - 1)];

    /// <summary>The same number for snapshots that lie whole cycles apart.</summary>
    public int Phase(int age) => (int)(_slots[age] % Period);

    /// <summary>The age of the snapshot so many slots before this one, or -1 if there was none.</summary>
    public int Earlier(int age, int slots) => Math.Max(-1, Array.BinarySearch(_slots, _slots[age] + slots));
}
