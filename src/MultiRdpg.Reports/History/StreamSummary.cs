using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>The latest facts about a stream.</summary>
/// <param name="Latest">Its newest result, without its alerts, findings and flows.</param>
/// <param name="Arrived">When that was computed, by the clock.</param>
/// <param name="IsOwn">Whether this worker has the stream.</param>
internal sealed record StreamSummary(Result Latest, DateTimeOffset Arrived, bool IsOwn)
{
    // The same as the alerting rule MultiRdpgStreamStale allows.
    private const int StaleIntervals = 3;
    private static readonly TimeSpan StaleMargin = TimeSpan.FromMinutes(10), StaleWithoutInterval = TimeSpan.FromDays(2);

    /// <summary>The median of its last steps; null before its second snapshot.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>Where the worker that had it last serves its pages, if that is known.</summary>
    public string? Worker { get; init; }

    /// <summary>The changes among the results that this history was given.</summary>
    public long Changes { get; init; }

    /// <summary>The period to suggest, as it was found a few snapshots ago.</summary>
    public int? Cycle { get; init; }

    /// <summary>Whether snapshots from the past count as news, so that only their arrival shows that the stream lives.</summary>
    public bool IgnoresAge { get; init; }

    public long Snapshots => Latest.Sequence + 1;

    public bool IsStale(DateTimeOffset now) =>
        now - (IgnoresAge || Arrived < Latest.Time ? Arrived : Latest.Time)
            > ((Interval * StaleIntervals) + StaleMargin ?? StaleWithoutInterval);
}
