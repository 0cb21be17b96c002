using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Cutting;

/// <summary>Notices that a file stops inside its last interval, as an export that was made at noon does.</summary>
internal static class CutShort
{
    private const double LeastShareMissing = 0.05, Chance = 0.01;
    private const int RowsExamined = 100_000;

    /// <summary>
    /// Whether earlier intervals have rows later in them than the last has any, too many for chance. An office's day that ends
    /// at six is whole, and so is one whose rows have only dates.
    /// </summary>
    public static bool IsLastPartial(EdgeList list, Timeline timeline)
    {
        var (times, last) = (list.Times!.Ticks, timeline.Count - 1);
        if (last == 0 || list.Ends is not null || list.Range.To >= timeline.StartOf(last + 1))
        {
            return false;
        }

        var (start, rows, reached) = (timeline.StartOf(last), 0, 0L);
        for (var row = 0; row < times.Count; row++)
        {
            if (times[row] >= start && list.Range.Contains(times[row]))
            {
                (rows, reached) = (rows + 1, Math.Max(reached, times[row] - start));
            }
        }

        var (earlier, later) = (0, 0);
        for (var row = 0; row < times.Count; row += (times.Count / RowsExamined) + 1)
        {
            if (times[row] < start && list.Range.Contains(times[row]))
            {
                var offset = times[row] - timeline.StartOf(timeline.IndexOf(times[row]));
                (earlier, later) = (earlier + 1, later + (offset > (list.Range.To - 1 - start ?? reached) ? 1 : 0));
            }
        }

        var missing = (double)later / Math.Max(1, earlier);
        return missing >= LeastShareMissing && (list.Range.To is not null || Math.Pow(1 - missing, rows) < Chance);
    }
}
