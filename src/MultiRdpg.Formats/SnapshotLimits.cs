namespace MultiRdpg.Formats;

/// <summary>How large one snapshot may be. The defaults are also the limits of files.</summary>
internal sealed record SnapshotLimits
{
    /// <summary>The deepest nesting of JSON, ignored fields included.</summary>
    public const int MaxDepth = 64;

    /// <summary>The most characters in a stream's name, which becomes a Kafka key and a metric label.</summary>
    public const int MaxStreamLength = 256;

    /// <summary>The most parts that one snapshot is sent in.</summary>
    public const int MaxParts = 10_000;

    public static SnapshotLimits Default { get; } = new();

    /// <summary>The most bytes of JSON.</summary>
    public int MaxBytes { get; init; } = 256 << 20;

    /// <summary>The most edges as listed, repeats included.</summary>
    public int MaxEdges { get; init; } = 12_000_000;

    public int MaxNodes { get; init; } = 5_000_000;

    /// <summary>The most characters in a node id.</summary>
    public int MaxIdLength { get; init; } = 1024;

    /// <summary>The most edges that a list of sources and a list of targets may make in one event.</summary>
    public int MaxEventEdges { get; init; } = 100_000;

    /// <summary>Why one event cannot have so many sources and targets, or null if it can.</summary>
    public Refusal? OfPairs(long sources, long targets) =>
        (sources > 1 && targets > 1 ? Math.Min(MaxEdges, MaxEventEdges) : MaxEdges) is var limit && sources * targets > limit
            ? new(
                Refusal.TooLarge,
                $"{sources:N0} sources and {targets:N0} targets make over {limit:N0} edges, the limit for one event "
                + $"(Limits:{(limit == MaxEdges ? "MaxEdges" : "MaxEventEdges")}); split it, or make the group a node")
            : null;
}
