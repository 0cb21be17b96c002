using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Cutting;

/// <summary>Looks at the longest run of empty snapshots, which is how one mistyped date shows.</summary>
internal static class LongestGap
{
    private const int LeastSnapshotsChecked = 1000;

    public static void Check(Timeline timeline, EdgeList list, InputFile file)
    {
        if (timeline.Count <= Math.Min(LeastSnapshotsChecked, file.Limits.MaxEmptySnapshotsInARow)
            || list.Range is { From: not null, To: not null })
        {
            return;
        }

        var times = list.Times!.Ticks;
        var filled = new Dictionary<long, (int FirstRow, int Rows)>();
        for (var row = 0; row < times.Count && filled.Count <= file.Limits.MaxSnapshots; row++)
        {
            if (list.SpanOf(row) is var (start, _))
            {
                var index = timeline.IndexOf(start);
                filled[index] = filled.TryGetValue(index, out var seen) ? (seen.FirstRow, seen.Rows + 1) : (row, 1);
            }
        }

        long[] indices = [-1, .. filled.Keys.Order(), timeline.Count];
        var (before, after) = indices.Zip(indices.Skip(1)).MaxBy(gap => gap.Second - gap.First);
        var isBridged = list.Ends is not null && before >= 0 && Enumerable.Range(0, times.Count).Any(row =>
            list.SpanOf(row) is var (first, last) && timeline.IndexOf(first) <= before && timeline.IndexOf(last) >= after - 1);
        var length = isBridged ? 0 : after - before - 1;
        var tooLong = length > file.Limits.MaxEmptySnapshotsInARow && filled.Count <= file.Limits.MaxSnapshots;
        if (before < 0 || after == timeline.Count)
        {
            if (tooLong)
            {
                var (where, edge, option) =
                    before < 0 ? ("before the first", after, "--from") : ("after the last", before, "--to");
                throw file.Fault(
                    $"there would be {length:N0} empty snapshots {where} row, at {TimeRange.Show(timeline.StartOf(edge))}; "
                    + $"set {option} closer to it");
            }

            return;
        }

        var rowsBefore = filled.Where(snapshot => snapshot.Key <= before).Sum(snapshot => snapshot.Value.Rows);
        var rowsAfter = filled.Values.Sum(snapshot => snapshot.Rows) - rowsBefore;
        var (lone, rest, side) = rowsBefore < rowsAfter ? (before, after, "before") : (after, before, "after");
        var stray = filled[lone].FirstRow;
        var cause = $"the time {TimeRange.Show(times[stray])} lies {length:N0} empty snapshots {side} the rows at "
            + $"{TimeRange.Show(timeline.StartOf(rest))}; if it is a mistake, mend it or leave it out with --from and --to";
        if (tooLong)
        {
            throw file.Fault(list.LineOf(stray), $"{cause}; if not, pass a longer --every");
        }

        if (length > timeline.Count / 2)
        {
            file.Note($"on {file.Line(list.LineOf(stray))}, {cause}");
        }
    }
}
