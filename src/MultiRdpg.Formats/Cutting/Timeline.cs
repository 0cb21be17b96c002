using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Cutting;

/// <summary>Where a timed edge list's snapshots start, and how many there are.</summary>
internal sealed class Timeline(IntervalGrid grid, long last)
{
    public long Count => IndexOf(last) + 1;

    /// <exception cref="UsageException">There is no <c>--every</c>, or it would make far too many snapshots.</exception>
    public static Timeline Of(EdgeList list, InputFile file)
    {
        var (first, last) = list.Extent();
        var every = file.Options.Every ?? throw file.Fault(
            $"the rows run from {TimeRange.Show(first)} to {TimeRange.Show(last)}; "
            + $"say how long a snapshot is, for example with {IntervalAdvice.For(list, file)}");
        if (list.Times!.Form.Unit == TimeUnit.Seconds && every.Length.Days > 0
            && file.Options is { DateFormat: null, From: null, To: null }
            && TimeForm.MayBeSpreadsheetDays(Seconds(first)) && TimeForm.MayBeSpreadsheetDays(Seconds(last)))
        {
            // As seconds, the whole file would be one snapshot.
            throw TimeForm.DaysOrSeconds($"{Seconds(first)}", file);
        }

        var (start, zone) = (list.Range.From, every.IsBare ? null : file.Options.Zone);
        if (every.IsBare)
        {
            // Steps have no midnight, so they start at a multiple of their length.
            var unit = list.Times.Form.Unit ?? throw file.Fault("the times are dates, so --every needs a unit, as in "
                + (every.Steps < 300 ? $"{every}h or {every}d" : $"{every}s or {every}ms"));
            every = every.InStepsOf(unit);
            var past = (first - unit.Origin) % every.Length.Ticks;
            start ??= Math.Max(0, first - (past < 0 ? past + every.Length.Ticks : past));
        }

        var grid = start is null ? IntervalGrid.Holding(first, every, zone) : new(every, zone, start);
        var timeline = new Timeline(grid, (list.Range.To - 1) ?? last);
        LongestGap.Check(timeline, list, file);
        return timeline.Count <= file.Limits.MaxSnapshots ? timeline : throw file.Fault(
            $"--every {every} makes {timeline.Count:N0} snapshots, and the limit is {file.Limits.MaxSnapshots:N0}; "
            + $"narrow --from and --to, or try {IntervalAdvice.For(list, file)}");
    }

    /// <summary>The snapshot that a time falls in, or the last for any later time.</summary>
    public long IndexOf(long time) => grid.IndexOf(Math.Min(time, last));

    public long StartOf(long index) => grid.StartAt(index);

    private static long Seconds(long ticks) => (ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond;
}
