using MultiRdpg.Graphs;

namespace MultiRdpg.Streaming.Windows;

/// <summary>What is remembered of a snapshot after its graph has left the window.</summary>
/// <param name="Edges">Its edges.</param>
/// <param name="FromLast">The pairs that differ from the snapshot before, or -1 if the window did not have that one.</param>
/// <param name="FromSecondLast">The same, two snapshots back.</param>
/// <param name="FromFar">The same, <see cref="History.Far"/> snapshots back.</param>
internal readonly record struct Turnover(int Edges, int FromLast, int FromSecondLast, int FromFar);

/// <summary>
/// A few numbers for each snapshot since the last onset, oldest first. It ends where the window does. Immutable.
/// </summary>
internal sealed class History(Turnover[] entries)
{
    public const int Far = 8;
    public const int Longest = 4096;

    public static History Empty { get; } = new([]);

    public IReadOnlyList<Turnover> Entries => entries;

    public int Count => entries.Length;

    public Turnover this[Index t] => entries[t];

    /// <summary>
    /// Adds the window's newest snapshot. It keeps the largest window's worth, or three cycles more for a long cycle.
    /// </summary>
    public History With(Window window, int period)
    {
        var capacity = DetectorOptions.LargestWindow + (3 * period);
        int From(int lag) => lag < window.Count ? Difference(window, window.Count - 1, window.Count - 1 - lag) : -1;
        return new([.. entries.TakeLast(capacity - 1), new(window[^1].Graph.EdgeCount, From(1), From(2), From(Far))]);
    }

    /// <summary>The newest entries, as if the stream had begun with them.</summary>
    public History Restarted(int count) => new([.. entries.TakeLast(count).Select((entry, t) =>
        new Turnover(
            entry.Edges, t < 1 ? -1 : entry.FromLast, t < 2 ? -1 : entry.FromSecondLast, t < Far ? -1 : entry.FromFar))]);

    private static int Difference(Window window, int k, int l)
    {
        long[] first = window[k].Graph.Pairs, second = window[l].Graph.Pairs;
        int[] firstPlaces = window.Places(k), secondPlaces = window.Places(l);
        int i = 0, j = 0, common = 0;
        while (i < first.Length && j < second.Length)
        {
            long a = Pair.Renumber(first[i], firstPlaces), b = Pair.Renumber(second[j], secondPlaces);
            common += a == b ? 1 : 0;
            i += a <= b ? 1 : 0;
            j += a >= b ? 1 : 0;
        }

        return first.Length + second.Length - (2 * common);
    }
}
