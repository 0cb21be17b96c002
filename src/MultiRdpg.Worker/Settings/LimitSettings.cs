using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Settings;

/// <summary>What a worker takes on.</summary>
/// <param name="Snapshot">The size of one snapshot, all its parts together.</param>
/// <param name="MaxStreams">Past this, new streams are refused.</param>
/// <param name="MaxStreamsWithMetrics">Past this, a stream has no series but the time of its last change.</param>
/// <param name="MaxFuture">How far a snapshot's time may leap ahead of the clock.</param>
/// <param name="PartsTimeout">How long the rest of a snapshot is awaited after its latest part.</param>
/// <param name="IdleExpiry">A stream is forgotten after this long without a snapshot.</param>
internal sealed record LimitSettings(
    SnapshotLimits Snapshot, int MaxStreams, int MaxStreamsWithMetrics, TimeSpan MaxFuture, TimeSpan PartsTimeout,
    TimeSpan IdleExpiry)
{
    public static LimitSettings Read(SettingReader reader) => new(
        new SnapshotLimits
        {
            MaxBytes = reader.Count("Limits:MaxBytes", SnapshotLimits.Default.MaxBytes),
            MaxEdges = reader.Count("Limits:MaxEdges", SnapshotLimits.Default.MaxEdges),
            MaxEventEdges = reader.Count("Limits:MaxEventEdges", SnapshotLimits.Default.MaxEventEdges),
            MaxNodes = reader.Count("Limits:MaxNodes", SnapshotLimits.Default.MaxNodes),
            MaxIdLength = reader.Count("Limits:MaxIdLength", SnapshotLimits.Default.MaxIdLength),
        },
        reader.Count("Limits:MaxStreams", 100_000),
        reader.Count("Limits:MaxStreamsWithMetrics", 10_000, least: 0),
        reader.Length("Limits:MaxFuture", TimeSpan.FromDays(1)),
        reader.Length("Limits:PartsTimeout", TimeSpan.FromMinutes(10)),
        reader.Length("Limits:IdleExpiry", TimeSpan.FromDays(90)));
}
