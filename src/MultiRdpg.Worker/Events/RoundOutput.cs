using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>Sends what the cut stage makes, and counts it once it is acknowledged. Thread-safe.</summary>
internal sealed class RoundOutput(
    StageParts parts, PiecesTopic pieces, EventMetrics metrics, SkewReport skew, RefusalWatch refusals)
{
    // A run of this many events without a target, and none with one, looks like a misspelt field.
    private const int SuspectNoContacts = 200;

    private readonly Throttle _throttle = new(parts.Clock);
    private int _noContactsInARow;

    public TopicPartition Log => pieces.Log;

    private string Events => parts.Settings.Events!.Topic;

    private Sender Sender => parts.Connection.Sender;

    /// <summary>Appends a round to the log, and gives its offset.</summary>
    public async Task<long> AppendAsync(Round round, CancellationToken stop) =>
        (await Sender.SendAsync([pieces.To(PiecesFormat.LogPartition, round)], stop))[0];

    public async Task SendAsync(Round round, Batch batch, EventsLayout layout, CancellationToken stop)
    {
        // Progress goes after the pieces are acknowledged, so no interval is closed without them.
        await Sender.SendAsync(PiecesAndDeadLetters(round, batch, layout), stop);
        var progress = round.ToProgress(layout);
        await Sender.SendAsync(
            PiecesFormat.JoinPartitions(layout.PiecesPartitions).Select(partition => pieces.To(partition, progress)), stop);

        metrics.Count(round.Partition, batch);
        skew.Add(round.Partition, batch);
        foreach (var (message, refusal) in batch.Refused.Where(refused => _throttle.Allows(refused.Refusal.Reason)))
        {
            parts.Log.EventRefused(Events, round.Partition, message.Offset, refusal.Reason, refusal.Detail);
        }

        refusals.Count(Events, batch.Messages - batch.Refused.Count, batch.Refused.Count, () => Typical(batch));
        WarnIfNoneIsAContact(batch);
    }

    public void ReportLoss(int partition, EventLoss? loss)
    {
        if (loss is { } cause)
        {
            metrics.Gaps.Inc();
            parts.Log.Lost(cause, partition, Events, pieces.Name);
        }
    }

    public void ReportLag(PartitionCutter cutter, long? end, Moment now) => metrics.SetLag(
        cutter.Partition, cutter.Reached == Grid.None ? null : TimeSpan.FromTicks(now.Utc - cutter.Reached).TotalSeconds,
        end is null ? null : Math.Max(0, end.Value - cutter.Offset));

    public void Forget(int partition) => metrics.SetLag(partition, null, null);

    private Refusal Typical(Batch batch)
    {
        var commonest = batch.Refused.GroupBy(refused => refused.Refusal.Reason).MaxBy(group => group.Count())!;
        return Hint(commonest.First().Refusal, commonest.Take(200).Select(refused => refused.Message.Value));
    }

    private Refusal Hint(Refusal refusal, IEnumerable<byte[]?> values) =>
        parts.Settings.Privacy.Shown(EventHint.ForEvents(refusal, values));

    private void WarnIfNoneIsAContact(Batch batch)
    {
        var added = batch.Skipped.GetValueOrDefault(Refusal.NoContact.Reason);
        _noContactsInARow = batch.Accepted > 0 ? 0 : Math.Min(_noContactsInARow + added, SuspectNoContacts);
        if (added > 0 && _noContactsInARow == SuspectNoContacts && _throttle.Allows(Refusal.NoContact.Reason))
        {
            var detail = Hint(Refusal.NoContact, batch.NoContacts).Detail;
            parts.Log.NoContacts(SuspectNoContacts, Events, detail);
        }
    }

    private IEnumerable<Outgoing> PiecesAndDeadLetters(Round round, Batch batch, EventsLayout layout) =>
        batch.Pieces(round.Partition, round.Number, PiecesTopic.ChunkBytes(Sender))
            .Select(piece => pieces.To(PiecesFormat.PartitionOf(piece.Stream, layout.PiecesPartitions), piece))
            .Concat(batch.Refused.Select(refused => DeadLetter.Of(
                new(round.Partition, refused.Message.Offset, refused.Message.Key, refused.Message.Value), refused.Refusal,
                Events, parts.Settings.Topics.DeadLetters, Sender.RecordBytes, parts.Settings.Privacy.HidesInput)));
}
