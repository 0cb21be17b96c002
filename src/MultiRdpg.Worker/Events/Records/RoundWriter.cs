using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>Which deployment logged a round, and on which grid, so that a worker can tell that it would clash with it.</summary>
/// <param name="Group">The consumer group.</param>
/// <param name="Events">The topic that it reads.</param>
/// <param name="Snapshots">The topic that it writes.</param>
/// <param name="Stream">The stream of all its events; null if a field names them.</param>
/// <param name="Options">The options of its grid, for a person.</param>
/// <param name="Boundaries">Where its intervals start and end around two fixed moments, one in each season.</param>
internal sealed record RoundWriter(
    string Group, string Events, string Snapshots, string? Stream, string Options, long[] Boundaries)
{
    private static readonly long[] Moments =
        [new DateTime(2021, 1, 14, 13, 7, 11).Ticks, new DateTime(2021, 7, 15, 13, 7, 11).Ticks];

    public static RoundWriter Of(WorkerSettings settings)
    {
        var (events, grid) = (settings.Events!, new Grid(settings.Events!));
        var options = $"--every {events.Every}"
            + (events.From is { } from ? $" --from {Readable.Time(new DateTimeOffset(from, TimeSpan.Zero))}" : "")
            + (events.Zone.Equals(TimeZoneInfo.Utc) ? "" : $" --zone {events.Zone.Id}");
        return new(
            settings.Kafka.Group, events.Topic, settings.Topics.Snapshots, events.Fields.Stream is null ? events.Stream : null,
            options, [.. Moments.SelectMany(moment => new[] { grid.StartOf(moment), grid.EndOf(moment) })]);
    }

    /// <summary>Whether it could make snapshots of a stream; null stands for any.</summary>
    public bool MayMake(string? stream) => Stream is null || stream is null || Stream == stream;
}
