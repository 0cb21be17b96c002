using Confluent.Kafka;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Connects one partition's <see cref="Joiner"/> to Kafka. It writes an interval's snapshots, and now and then a checkpoint.
/// A new owner starts from the checkpoint, so the offset that is committed only shows how far it has read.
/// </summary>
internal sealed class JoinWork(
    int number, ReadProgress progress, StageParts parts, PiecesTopic pieces, RoundLogTail tail, JoinOutput output)
        : IPartitionWork
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly Feed _feed = new();
    private readonly TopicPartition _input = new(pieces.Name, number);

    public IInbox Inbox => _feed;

    private long Uptime => Moment.Of(parts.Clock).Uptime;

    public async Task RunAsync(PartitionStatus status, StopTokens stop)
    {
        if (number == PiecesFormat.LogPartition)
        {
            await SkipWhileOnlyTheLogAsync(status, stop.Intake);
        }

        var joiner = await parts.Clients.LoadAsync(Load, stop.Intake);
        var hasReportedLoss = false;
        _feed.Open(joiner.Offset);
        while (true)
        {
            await _feed.WaitAsync(Tick, stop.Intake);
            while (_feed.TryPeek(out var message))
            {
                Take(joiner, message);
                _feed.Advance();
                await CloseAsync(joiner, status, stop);
            }

            await SaveIfDueAsync(joiner, stop.Write);
            (status.IsRunning, _feed.OffsetToCommit) = (_feed.HasFetched, _feed.Position);
            if (_feed.IsAtEnd)
            {
                status.Unblock();
            }

            if (joiner.LostPieces && !hasReportedLoss)
            {
                hasReportedLoss = true;
                output.ReportLostPieces();
            }
        }
    }

    public void Stopped()
    {
        // It shows no series of its own.
    }

    // The log of rounds holds no streams, unless the topic had no other partition when the group first started.
    private async Task SkipWhileOnlyTheLogAsync(PartitionStatus status, CancellationToken stop)
    {
        while ((tail.Log?.Layout?.PiecesPartitions ?? parts.Connection.Layout.PiecesPartitions) > 1)
        {
            (status.IsRunning, _feed.OffsetToCommit) = (true, progress.End);
            await Task.Delay(Tick, stop);
        }
    }

    private Joiner Load(IConsumer<byte[]?, byte[]?> reader)
    {
        var range = reader.QueryWatermarkOffsets(_input, TopicReading.Timeout);
        var saved = PiecesTopic.Lookbacks(range).Select(start => LatestCheckpoint(reader, start, range.High))
            .FirstOrDefault(checkpoint => checkpoint is not null);
        return new(JoinRules.Of(parts.Settings), saved, range.Low, reader.CommittedOffset(_input), Uptime)
        {
            OnLeftOut = output.ReportLeftOut,
            OnLongGap = output.ReportLongGap,
        };
    }

    private JoinCheckpoint? LatestCheckpoint(IConsumer<byte[]?, byte[]?> reader, long start, long end)
    {
        var checkpoints = reader.Read(_input, start, end)
            .Select(read => (Offset: read.Offset.Value, Record: pieces.Parse(read.Offset, read.Message.Value)))
            .Where(read => read.Record is CheckpointPart).ToList();
        try
        {
            return JoinCheckpoint.Latest(checkpoints);
        }
        catch (InvalidDataException damage)
        {
            throw pieces.Unreadable($"the checkpoint at offset {checkpoints[^1].Offset}", damage);
        }
    }

    private void Take(Joiner joiner, FetchedMessage message)
    {
        var record = pieces.Parse(message.Offset, message.Value);
        try
        {
            joiner.Take(record, message.Offset, Uptime);
        }
        catch (InvalidDataException damage)
        {
            throw pieces.Unreadable($"the record at offset {message.Offset}", damage);
        }
    }

    // One interval at a time: if a write failed and a later one did not, the failed snapshot would be out of order.
    private async Task CloseAsync(Joiner joiner, PartitionStatus status, StopTokens stop)
    {
        stop.Intake.ThrowIfCancellationRequested();
        while (joiner.CloseNext() is { } interval)
        {
            await output.SendAsync(interval, joiner.IsFlooded, stop.Write);
            await SaveIfDueAsync(joiner, stop.Write);
            status.IsRunning = true;
            status.Unblock();
            stop.Intake.ThrowIfCancellationRequested();
        }
    }

    private Task SaveIfDueAsync(Joiner joiner, CancellationToken stop) =>
        joiner.Save(Uptime) is { } checkpoint ? output.SaveAsync(number, checkpoint, stop) : Task.CompletedTask;
}
