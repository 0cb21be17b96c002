using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>Where a stream stands, the most urgent first.</summary>
internal enum StreamCondition
{
    Incident,

    /// <summary>It has stopped sending, so a change would go unseen.</summary>
    Stale,

    /// <summary>Its newest result raised a change that is no incident.</summary>
    Change,

    Recovered,

    Stable,

    Warming,

    /// <summary>Only its alerts are known.</summary>
    Unknown,
}

/// <summary>A copy of what is known of a stream, which can be drawn while the stream goes on.</summary>
/// <param name="Name">The stream's name.</param>
/// <param name="Summary">Null for another worker's stream of which only the alerts are known.</param>
/// <param name="Alerts">Its changes, recoveries and spikes, oldest first.</param>
/// <param name="Now">The clock; null if the stream has ended, as in a report.</param>
internal sealed record StreamView(string Name, StreamSummary? Summary, PastAlert[] Alerts, DateTimeOffset? Now)
{
    /// <summary>Its newest results, oldest first. They are copied only for the streams that a page shows.</summary>
    public ChartPoint[] Points { get; init; } = [];

    /// <summary>The same for its findings that raised nothing.</summary>
    public PastFinding[] Findings { get; init; } = [];

    public PastAlert[] Changes { get; } = Array.FindAll(Alerts, past => past.IsChange);

    /// <summary>Those that did not turn out to be the start of something lasting.</summary>
    public IEnumerable<PastAlert> Spikes => Alerts.Where(past => past is { IsSpike: true, PartOf: null });

    /// <summary>With those that are no longer kept.</summary>
    public long ChangesInAll => Math.Max(Changes.Length, Summary?.Changes ?? 0);

    public TimeSpan? Interval => Summary?.Interval ?? Alerts.FirstOrDefault()?.Interval;

    public bool IsStale => Now is { } now && Summary?.IsStale(now) == true;

    public StreamCondition Condition => Summary?.Latest.Status switch
    {
        _ when Array.Exists(Changes, past => past.IsOpen) => StreamCondition.Incident,
        _ when IsStale => StreamCondition.Stale,
        null => StreamCondition.Unknown,
        StreamStatus.Warming => StreamCondition.Warming,
        StreamStatus.Stable => StreamCondition.Stable,
        _ => Alerts.LastOrDefault(past => !past.IsSpike) is { IsChange: false }
            ? StreamCondition.Recovered
            : StreamCondition.Change,
    };

    /// <summary>
    /// Those with an open incident come first, then stale ones, then those that changed last, then the rest by name.
    /// </summary>
    public static StreamView[] ByUrgency(Histories histories, AlertLog log, DateTimeOffset? now)
    {
        var (known, alerts) = (histories.Summaries().ToDictionary(stream => stream.Latest.Stream), log.ByStream());
        return
        [
            .. known.Keys.Union(alerts.Keys)
                .Select(name => new StreamView(name, known.GetValueOrDefault(name), alerts.GetValueOrDefault(name, []), now))
                .OrderBy(stream => Math.Min((int)stream.Condition, (int)StreamCondition.Change))
                .ThenByDescending(stream => stream.Changes.LastOrDefault()?.Raised)
                .ThenBy(stream => stream.Name, StringComparer.Ordinal),
        ];
    }

    public StreamView WithPoints(Histories histories) =>
        this with { Points = histories.Points(Name), Findings = histories.Findings(Name) };
}
