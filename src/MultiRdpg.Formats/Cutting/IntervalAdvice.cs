using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Cutting;

/// <summary>Suggests <c>--every</c>: the longest usual interval that gives the detector two windows to look at.</summary>
internal static class IntervalAdvice
{
    private const int EnoughSnapshots = 64;

    private static readonly Interval[] Usual =
        Array.ConvertAll(["1y", "1mo", "7d", "1d", "6h", "1h", "15m", "5m", "1m", "10s", "1s"], Interval.Parse);

    public static string For(EdgeList list, InputFile file)
    {
        var inRange = Enumerable.Range(0, list.Edges.Count).Select(row => list.SpanOf(row)?.First).OfType<long>();
        var rows = inRange.Count();
        var sample = inRange.Where((_, row) => row % ((rows / 10_000) + 1) == 0).Order().ToArray();

        // A stray date must not stretch the span.
        var span = sample[^(1 + (sample.Length / 100))] - sample[sample.Length / 100];
        var resolution = sample.Zip(sample.Skip(1), (one, next) => next - one).Where(gap => gap > 0)
            .DefaultIfEmpty(TimeSpan.TicksPerDay).Min();
        var (first, last) = list.Extent();
        (first, last) = (list.Range.From ?? first, (list.Range.To - 1) ?? last);
        var covered = list.Ends is not null || list.Range is { From: not null, To: not null } ? last - first : span;

        // Shorter than the times' own steps, or than a few rows, would give mostly empty snapshots.
        var usable = Usual.Where(interval => interval.Length.Ticks is var length && length >= resolution
            && span / length <= Math.Max(rows / 5, Math.Min(rows, EnoughSnapshots))
            && (covered / length) + 1 < file.Limits.MaxSnapshots).DefaultIfEmpty(Usual[0]);
        var chosen = usable.FirstOrDefault(interval => span / interval.Length.Ticks >= EnoughSnapshots, usable.Last());
        var zone = file.Options.Zone;
        var count =
            (list.Range.From is null ? IntervalGrid.Holding(first, chosen, zone) : new(chosen, zone, first)).IndexOf(last) + 1;
        return $"--every {chosen} ({Readable.Count(count, "snapshot")})";
    }
}
