namespace MultiRdpg.Streaming;

/// <summary>How far apart two things lie in a stream: a duration, or a number of snapshots.</summary>
public sealed record Spacing
{
    private Spacing()
    {
    }

    /// <summary>Null if it is given in snapshots.</summary>
    public TimeSpan? Duration { get; private init; }

    /// <summary>Null if it is given as a duration.</summary>
    public int? Snapshots { get; private init; }

    internal bool IsValid => Duration > TimeSpan.Zero || Snapshots >= 2;

    /// <summary>A duration above 0.</summary>
    public static Spacing Of(TimeSpan duration) => new() { Duration = duration };

    /// <summary>Two snapshots or more.</summary>
    public static Spacing OfSnapshots(int count) => new() { Snapshots = count };

    /// <summary>In snapshots of a stream with this interval.</summary>
    internal double In(TimeSpan interval) => Snapshots ?? (Duration.GetValueOrDefault() / interval);
}
