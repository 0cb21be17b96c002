using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events;

/// <summary>Looks for <see cref="Rivals"/> and for a changed grid at the start, before anything is written. It blocks.</summary>
internal sealed class DeploymentCheck(
    WorkerSettings settings, Clients clients, PiecesTopic pieces, Rivals rivals, TimeProvider clock, ILogger log)
{
    private const int RoundsRead = 1024, PiecesRead = 64, SnapshotsRead = 4;

    // A group that has logged no round for so long has stopped. Release 0.2.0 logs one at least once a minute.
    private static readonly TimeSpan Stopped = TimeSpan.FromTicks(3 * PartitionCutter.FirstHeartbeat);
    private static readonly TimeSpan StoppedIn020 = TimeSpan.FromSeconds(80);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <exception cref="UsageException">The worker must not start.</exception>
    public void Run(TopicLayout layout, CancellationToken stop)
    {
        using var reader = clients.Reader();
        var rounds = reader.ReadLast(pieces.Log, RoundsRead).Select(record => record.Message.Value)
            .Select(value => (Value: value, Round: (PiecesFormat.ReadAny(value) as Round)!)).Where(read => read.Round is not null)
            .ToLookup(read => pieces.Format.Owns(read.Value));
        var (own, others) = (rounds[true].Select(read => read.Round).ToList(), rounds[false].ToList());
        var ourGroup = layout.KnownTopics.Where(_ => others.Count > 0)
            .Select(topic => (Topic: topic, Format: new PiecesFormat(settings.Kafka.Group, topic))).ToList();
        RequireGroupIsFree(reader, others, OtherTopicOf, stop);
        if (own.Select(round => round.Writer).LastOrDefault(writer => writer is not null) is { } earlier)
        {
            rivals.RequireSameGrid(earlier);
        }
        else if (own.Count > 0)
        {
            RequirePiecesOnTheGrid(reader, own[^1].Layout);
        }
        else if (!HasCommitted(reader, layout))
        {
            var ofOtherGroups = others.Where(read => OtherTopicOf(read.Value) is null).Select(read => read.Round);
            RequireSnapshotsAreFree(reader, layout, [.. ofOtherGroups]);
        }

        var (every, grace) = (settings.Events!.Every.ToString(), Duration.Spell(settings.Events.Grace));
        log.CuttingEvents(settings.Events.Topic, every, grace);

        // The events topic of a record that our group wrote, if it is not ours.
        string? OtherTopicOf(byte[]? value) =>
            pieces.Format.Owns(value) ? null : ourGroup.Find(scope => scope.Format.Owns(value)).Topic;
    }

    // A group may be given another topic of events, so only a round that is logged from now on shows a rival.
    private void RequireGroupIsFree(
        IConsumer<byte[]?, byte[]?> reader, List<(byte[]? Value, Round Round)> others, Func<byte[]?, string?> otherTopicOf,
        CancellationToken stop)
    {
        if (others.FindLast(read => otherTopicOf(read.Value) is not null) is not { Round: { } last, Value: var value })
        {
            return;
        }

        var (age, started) = (TimeSpan.FromTicks(Math.Max(0, clock.GetUtcNow().UtcTicks - last.Now)), clock.GetTimestamp());
        var wait = (last.Writer is null ? StoppedIn020 : Stopped) - age;
        if (wait > TimeSpan.Zero)
        {
            log.WaitingForRival(otherTopicOf(value)!, (long)Math.Ceiling(wait.TotalSeconds));
        }

        while (clock.GetElapsedTime(started) < wait)
        {
            stop.ThrowIfCancellationRequested();
            if (otherTopicOf(reader.Consume(Tick)?.Message?.Value) is { } topic)
            {
                throw rivals.SameGroup(topic);
            }
        }
    }

    private bool HasCommitted(IConsumer<byte[]?, byte[]?> reader, TopicLayout layout) => layout.EventsPartitions > 0
        && reader.Committed(Partitions(settings.Events!.Topic, layout.EventsPartitions), TopicReading.Timeout)
            .Exists(place => !place.Offset.IsSpecial);

    // Release 0.2.0 names neither its group in a snapshot nor its snapshots topic in a round.
    private void RequireSnapshotsAreFree(IConsumer<byte[]?, byte[]?> reader, TopicLayout layout, List<Round> ofOtherGroups)
    {
        if (ofOtherGroups.Select(round => round.Writer).OfType<RoundWriter>().LastOrDefault(rivals.SharesSnapshots) is { } other)
        {
            throw rivals.SameSnapshots(other.Group);
        }

        var messages = Partitions(settings.Topics.Snapshots, layout.InputPartitions)
            .SelectMany(partition => reader.ReadLast(partition, SnapshotsRead)).Select(record => record.Message);
        foreach (var message in messages.Where(message => rivals.Own.MayMake(Encoding.UTF8.GetString(message.Key ?? []))))
        {
            var group = message.Headers?.TryGetLastBytes(JoinOutput.GroupHeader, out var name) == true
                ? Encoding.UTF8.GetString(name ?? [])
                : null;
            if (group is null ? ofOtherGroups.Exists(round => round.Writer is null) : group != settings.Kafka.Group)
            {
                throw rivals.SameSnapshots(group);
            }
        }
    }

    // Release 0.2.0 does not log its grid, but its pieces show where some of its intervals start.
    private void RequirePiecesOnTheGrid(IConsumer<byte[]?, byte[]?> reader, EventsLayout layout)
    {
        var grid = new Grid(settings.Events!);
        var starts = PiecesFormat.JoinPartitions(layout.PiecesPartitions)
            .SelectMany(partition => reader.ReadLast(new(pieces.Name, partition), PiecesRead))
            .Select(record => record.Message.Value).Where(pieces.Format.Owns).Select(PiecesFormat.ReadAny).OfType<Piece>()
            .Select(piece => piece.Interval);
        if (starts.Any(start => grid.StartOf(start) != start))
        {
            throw rivals.OtherGrid("another --every, --from or --zone");
        }
    }

    private static IEnumerable<TopicPartition> Partitions(string topic, int count) =>
        Enumerable.Range(0, count).Select(partition => new TopicPartition(topic, partition));
}
