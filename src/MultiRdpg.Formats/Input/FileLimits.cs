namespace MultiRdpg.Formats.Input;

/// <summary>How large a file may be.</summary>
internal sealed record FileLimits
{
    /// <summary>The most bytes, once unpacked. Snapshot records are not held in memory, and are exempt.</summary>
    public long MaxBytes { get; init; } = 8L << 30;

    /// <summary>The most edges as listed, repeats included.</summary>
    public int MaxRows { get; init; } = 100_000_000;

    /// <summary>The most bytes in one row of a table, or in one value of JSON or XML.</summary>
    public int MaxRowBytes { get; init; } = 16 << 20;

    /// <summary>Past this many unpacked bytes, a file may grow by no more than <see cref="MaxCompressionRatio"/>.</summary>
    public long RatioCheckedFromBytes { get; init; } = 32 << 20;

    /// <summary>Real edge lists shrink to between a third and a thirtieth.</summary>
    public int MaxCompressionRatio { get; init; } = 200;

    public int MaxSnapshots { get; init; } = 1_000_000;

    /// <summary>The most empty snapshots in a row, unless the user has set both ends.</summary>
    public int MaxEmptySnapshotsInARow { get; init; } = 100_000;

    public SnapshotLimits Snapshot { get; init; } = SnapshotLimits.Default;

    public long MostUnpacked(long packedBytes) => Math.Max(RatioCheckedFromBytes, packedBytes * MaxCompressionRatio);
}
