using System.Text;
using Confluent.Kafka;
using MultiRdpg.Formats.Json;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>Sends, counts and logs what the join stage makes. Thread-safe.</summary>
internal sealed class JoinOutput(StageParts parts, PiecesTopic pieces, EventMetrics metrics)
{
    /// <summary>The header of a snapshot that names the group that cut it.</summary>
    public const string GroupHeader = "multirdpg-group";

    private readonly byte[] _group = Encoding.UTF8.GetBytes(parts.Settings.Kafka.Group);
    private readonly Throttle _throttle = new(parts.Clock);

    private static ReadOnlySpan<byte> BackfillField => "\"backfill\":true,"u8;

    private Sender Sender => parts.Connection.Sender;

    public Task SendAsync(ClosedInterval interval, bool isFlooded, CancellationToken stop)
    {
        var events = parts.Settings.Events!;
        if (isFlooded && _throttle.Allows("flood"))
        {
            parts.Log.StreamFlood(KnownStreams.MaxOneOffs, events.Fields.Stream, KnownStreams.OneOffEmpties);
        }

        var isBackfill = interval.IsBackfill && !events.PageOnBackfill;
        return Sender.SendAsync(interval.Snapshots.SelectMany(snapshot => Messages(snapshot, isBackfill)), stop);
    }

    public Task SaveAsync(int partition, JoinCheckpoint checkpoint, CancellationToken stop) =>
        Sender.SendAsync(checkpoint.Write(PiecesTopic.ChunkBytes(Sender)).Select(part => pieces.To(partition, part)), stop);

    public void ReportLeftOut(long from, long to)
    {
        metrics.IntervalsLeftOut.Inc(Math.Max(1, Math.Round((double)(to - from) / parts.Settings.Events!.Every.Length.Ticks)));
        parts.Log.IntervalsLeftOut(Show(from), Show(to));
    }

    public void ReportLongGap(long from, long to) => parts.Log.LongGap(Show(from), Show(to));

    public void ReportLostPieces()
    {
        metrics.Gaps.Inc();
        parts.Log.PiecesLost(pieces.Name);
    }

    private static string Show(long time) => Readable.Time(new(time, TimeSpan.Zero));

    private IEnumerable<Outgoing> Messages(Snapshot snapshot, bool isBackfill)
    {
        var key = Encoding.UTF8.GetBytes(snapshot.Stream);
        var room = parts.Connection.Layout.SnapshotBytes - Sender.Framing - key.Length - BackfillField.Length - _group.Length;
        return SnapshotParts.Of(snapshot, room).Select(record => new Outgoing(
            parts.Settings.Topics.Snapshots, key, isBackfill ? [(byte)'{', .. BackfillField, .. record.AsSpan(1)] : record,
            [new Header(GroupHeader, _group)]));
    }
}
