using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.State;

/// <summary>An accepted snapshot, kept to detect duplicates.</summary>
internal readonly record struct SeenSnapshot(DateTimeOffset Time, long Fingerprint)
{
    /// <summary>What the detector does not watch makes no difference.</summary>
    public static SeenSnapshot Of(Snapshot snapshot, DetectorOptions options) => new(
        snapshot.Time, GraphPayload.Fingerprint(GraphPayload.Write(snapshot with { Graph = options.Watched(snapshot.Graph) })));
}

/// <summary>All that a worker needs to carry on a stream. Immutable.</summary>
/// <param name="Detector">The detector's own state.</param>
/// <param name="Offset">The input offset of the message that gave <paramref name="Last"/>.</param>
/// <param name="Recent">The latest snapshots, oldest first; at least one.</param>
/// <param name="Last">The latest result.</param>
/// <param name="LastAt">When it was computed, by the clock.</param>
/// <param name="LastChangeAt">When the latest change was reported, by the clock. A recovery does not count.</param>
/// <param name="Settings">The detector's options as text, to tell the user when they differ.</param>
internal sealed record Checkpoint(
    DetectorState Detector,
    long Offset,
    IReadOnlyList<SeenSnapshot> Recent,
    Result Last,
    DateTimeOffset LastAt,
    DateTimeOffset? LastChangeAt,
    string Settings)
{
    public const int MostRecent = 64;

    /// <summary>When the latest spike was reported, by the clock.</summary>
    public DateTimeOffset? LastSpikeAt { get; init; }

    /// <summary>The score of the change at <see cref="LastChangeAt"/>.</summary>
    public int? LastChangeScore { get; init; }

    /// <summary>Whether <see cref="Last"/> is of history that is being backfilled, which must not page anyone.</summary>
    public bool IsBackfill { get; init; }

    /// <summary>The ids of the open incidents that were raised during a backfill.</summary>
    public IReadOnlyList<string> BackfilledIncidents { get; init; } = [];

    public string Stream => Last.Stream;

    /// <summary>The median gap between the recent snapshots' times; null before the second.</summary>
    public TimeSpan? Interval => Recent.Count < 2
        ? null
        : Recent.Zip(Recent.Skip(1), (earlier, later) => later.Time - earlier.Time).Order().ElementAt((Recent.Count - 1) / 2);

    /// <summary><see cref="Settings"/>, with the defaults of those that did not exist when it was written.</summary>
    public string AllSettings => OptionText.Complete(Settings);

    public static string Describe(DetectorOptions options) => OptionText.Describe(options);
}
