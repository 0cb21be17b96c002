using MultiRdpg.Formats.Cutting;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>The settings for a sample, and what they gave when they were tried on it.</summary>
internal sealed class Suggestion
{
    /// <param name="sample">It has at least one edge.</param>
    /// <param name="options">What the user said.</param>
    /// <param name="isLive">Whether more events will come.</param>
    /// <param name="token">Stops the trial.</param>
    public Suggestion(Sample sample, InputOptions options, bool isLive, CancellationToken token)
    {
        (Findings, IsLive) = (new(sample, options.Zone), isLive);
        var hasWeights = sample.Edges.Exists(edge => edge.Weight != 1) && sample.Edges.TrueForAll(edge => edge.Weight >= 0);
        var detector = new DetectorOptions
        {
            Weighted = hasWeights,
            Zone = options.Zone ?? TimeZoneInfo.Utc,
            SmallestCommunity = options.Privacy.SmallestCommunity,
        };
        Trial = Trial.Best(
            options.Every is { IsBare: false } given ? [given] : Findings.IntervalsToTry(isLive),
            every => Trial.Run(sample, every, RangeOf(every), detector with { Period = Findings.PeriodOf(every) }, token));
        Grace = Findings.Lateness.GraceFor(Trial.Every);
        var (from, to) = isLive ? new(null, null) : RangeOf(Trial.Every);
        Words =
        [
            .. from is { } start && options.From is null ? ["--from", Iso(start)] : Array.Empty<string>(),
            .. to is { } end && options.To is null ? ["--to", Iso(end)] : Array.Empty<string>(),
            .. isLive && Grace != EventSettings.DefaultGrace(Trial.Every)
                ? ["--grace", Duration.Spell(Grace)]
                : Array.Empty<string>(),
            .. Trial.Period > 1 ? ["--period", $"{Trial.Period}"] : Array.Empty<string>(),
            .. hasWeights ? ["--weighted"] : Array.Empty<string>(),
        ];

        // A topic's sample starts anywhere in an interval, and a file's stray dates would bring years of empty snapshots.
        TimeRange RangeOf(Interval every)
        {
            var grid = isLive ? new(every, options.Zone, null) : IntervalGrid.Holding(Findings.First, every, options.Zone);
            var (start, second) = (grid.StartOf(Findings.First), grid.EndOf(Findings.First));
            var hasStrays = sample.IsWhole && Findings.Strays > 0;
            return new(
                isLive ? (second <= Findings.Last ? second : start)
                : hasStrays && sample.Edges.Exists(edge => edge.Time < start) ? start : null,
                isLive || (hasStrays && sample.Edges.Exists(edge => edge.Time > Findings.Last))
                    ? Math.Min(grid.EndOf(Findings.Last),
                        Findings.Last - (Findings.Last % TimeSpan.TicksPerSecond) + TimeSpan.TicksPerSecond)
                    : null);
        }

        static string Iso(long ticks) => $"{new DateTime(ticks):s}Z";
    }

    public Findings Findings { get; }

    public bool IsLive { get; }

    public Trial Trial { get; }

    public TimeSpan Grace { get; }

    /// <summary>The options that follow <c>--every</c> and <c>--columns</c>.</summary>
    public string[] Words { get; }

    /// <summary>Why the trial shows little, or null if the sample is large enough.</summary>
    public string? TooThin =>
        StreamCount.AreMostlyShort(Findings.StreamsOfOneEvent, Findings.Streams)
            ? $"{Findings.StreamsOfOneEvent:N0} of its {Findings.Streams:N0} streams have one event, and each would get a "
                + $"snapshot for every later interval, up to the limit Events:MaxEmpty; {StreamCount.WayOut}"
        : Findings.EventsIn(Trial.Every) < Findings.FewestEvents
            ? $"a snapshot has under {Findings.FewestEvents} events, so only the largest changes can show"
        : Trial.Judged < Trial.FewestJudged
            ? $"only {Trial.Judged:N0} of its {Trial.Snapshots:N0} snapshots come after the warm-up"
        : null;
}
