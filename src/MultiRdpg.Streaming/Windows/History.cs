namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The times of many more snapshots than the window holds, and a few named numbers for each. Everything here is ordered by
/// age: the newest snapshot has the age 0. Immutable.
/// </summary>
/// <param name="ticks">Each snapshot's time, in UTC.</param>
/// <param name="series">As long as the times. NaN stands for a number that is not known.</param>
internal sealed class History(long[] ticks, IReadOnlyDictionary<string, float[]> series)
{
    /// <summary>A forecast looks back so many cycles.</summary>
    public const int Cycles = 4;

    private const int Shortest = DetectorOptions.LargestWindow;

    public static History Empty { get; } = new([], new Dictionary<string, float[]>());

    public int Count => ticks.Length;

    public IReadOnlyList<long> Ticks => ticks;

    public IReadOnlyDictionary<string, float[]> Series => series;

    /// <summary>The usual gap between two snapshots; zero while there is none.</summary>
    public TimeSpan Interval { get; } = UsualGap(ticks);

    public static int Capacity(int period) => Math.Max(Shortest, (Cycles * period) + (2 * (PairHistory.LongestLag + 1)));

    public DateTimeOffset Time(int age) => new(ticks[age], TimeSpan.Zero);

    public History WithSeries(string name, float[] values) =>
        new(ticks, new Dictionary<string, float[]>(series) { [name] = values });

    /// <summary>Adds a snapshot with its numbers. A series that gets no number is dropped.</summary>
    public History With(DateTimeOffset time, IEnumerable<(string Name, float Value)> numbers, int period)
    {
        var kept = Math.Min(Count, Capacity(period) - 1);
        return new(
            [time.UtcTicks, .. ticks.AsSpan(0, kept)],
            numbers.ToDictionary(number => number.Name, float[] (number) =>
                [number.Value, .. series.GetValueOrDefault(number.Name)?.Take(kept) ?? Enumerable.Repeat(float.NaN, kept)]));
    }

    private static TimeSpan UsualGap(long[] ticks)
    {
        var gaps = new long[Math.Clamp(ticks.Length - 1, 0, Shortest)];
        for (var age = 0; age < gaps.Length; age++)
        {
            gaps[age] = ticks[age] - ticks[age + 1];
        }

        Array.Sort(gaps);
        return new(gaps.Length > 0 ? gaps[(gaps.Length - 1) / 2] : 0);
    }
}
