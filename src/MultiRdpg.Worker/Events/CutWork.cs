using Confluent.Kafka;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Decoding;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Connects one partition's <see cref="PartitionCutter"/> to Kafka. Each round is written in this order: the round to the log,
/// its pieces and dead letters, its progress, the offset.
/// </summary>
internal sealed class CutWork(
    int number, ReadProgress progress, StageParts parts, RoundLogTail tail, SorterPool sorters, RoundOutput output, Rivals rivals)
    : IPartitionWork
{
    // After so many messages another partition gets the core.
    private const int MessagesPerTurn = 8192;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    // A round costs a few round trips, so a backlog gets longer rounds.
    private static readonly TimeSpan BacklogTick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RegistryRetryDelay = TimeSpan.FromSeconds(1);

    private readonly Feed _feed = new();
    private readonly TopicPartition _input = new(parts.Settings.Events!.Topic, number);

    public IInbox Inbox => _feed;

    private Moment Now => Moment.Of(parts.Clock);

    public async Task RunAsync(PartitionStatus status, StopTokens stop)
    {
        while (true)
        {
            var (cutter, log) = await LoadAsync(stop.Intake);
            _feed.Open(cutter.Offset);
            await CutAsync(cutter, log, status, stop);
        }
    }

    public void Stopped() => output.Forget(number);

    private async Task<(PartitionCutter Cutter, RoundLog Log)> LoadAsync(CancellationToken stop)
    {
        // The offset is asked for first: a round whose end it shows is then in the log that is read next.
        var (committed, logEnd) = await parts.Clients.LoadAsync(
            reader => (reader.CommittedOffset(_input), reader.QueryWatermarkOffsets(output.Log, TopicReading.Timeout).High),
            stop);
        var log = await tail.ReadToAsync(logEnd, stop);
        rivals.RequireSameGrid(log.Writer);
        var last = log.LatestOf(number);
        var offsets = await parts.Clients.LoadAsync(reader => Describe(reader, committed, last?.After.LastMessage), stop);
        var cutter = new PartitionCutter(number, sorters.Rules, log, last, offsets, Now);
        output.ReportLoss(number, cutter.Loss);
        return (cutter, log);
    }

    private PartitionOffsets Describe(IConsumer<byte[]?, byte[]?> reader, long? committed, MessageMark? mark)
    {
        var range = reader.QueryWatermarkOffsets(_input, TopicReading.Timeout);
        var found = mark?.Offset >= range.Low.Value && mark.Offset < range.High
            ? reader.Read(_input, mark.Offset, mark.Offset + 1).FirstOrDefault(record => record.Offset == mark.Offset)
            : null;
        var startsAtEnd = parts.Settings.Kafka.Client.GetValueOrDefault("auto.offset.reset") is "latest" or "largest" or "end";
        return new(range.Low, range.High, committed, startsAtEnd)
        {
            Found = found is null ? null : MessageMark.Of(found.Offset, found.Message.Value),
        };
    }

    /// <summary>Returns when the partition must be loaded again.</summary>
    private async Task CutAsync(PartitionCutter cutter, RoundLog log, PartitionStatus status, StopTokens stop)
    {
        var (absences, wasAtEnd) = (parts.Connection.Absences(_input.Topic), false);
        while (tail.Log == log && parts.Connection.Absences(_input.Topic) == absences)
        {
            await ReadAsync(cutter, status, stop.Intake);
            var (now, topics) = (Now, parts.Connection.Layout);
            var layout = log.NextLayout(Math.Max(topics.EventsPartitions, number + 1), topics.PiecesPartitions, now.Utc);
            if (cutter.Propose(now, progress.Proof, layout) is { } round)
            {
                if (cutter.Repeating is null
                    && ((wasAtEnd && await IsOtherTopicAsync(round, stop.Intake)) || !await WinsAsync(round, log, stop)))
                {
                    return;
                }

                await output.SendAsync(round, cutter.Batch, log.NextLayout(layout.Partitions, 0, now.Utc), stop.Write);
                _feed.OffsetToCommit = round.After.Offset;
                cutter.Finish(round, Now);
                status.Unblock();
                wasAtEnd = false;
            }

            (status.IsRunning, wasAtEnd) = (_feed.HasFetched, wasAtEnd || _feed.IsAtEnd);
            output.ReportLag(cutter, progress.End, now);
        }
    }

    // A topic that is made anew and filled between two fetches gives no error. It shows as a jump in time.
    private async Task<bool> IsOtherTopicAsync(Round round, CancellationToken stop)
    {
        var (before, grid) = (round.Before, sorters.Rules.Grid);
        return before.LastMessage is { } mark
            && round.After.Reach - Math.Max(before.Reach, before.Watermark + grid.Grace) > (2 * grid.Length) + grid.Grace
            && (await parts.Clients.LoadAsync(reader => Describe(reader, null, mark), stop)).Found is { } found && found != mark;
    }

    // An earlier owner may still be at work. Whoever is first in the log is right, and the other starts over.
    private async Task<bool> WinsAsync(Round round, RoundLog log, StopTokens stop)
    {
        var offset = await output.AppendAsync(round, stop.Write);
        return await tail.ReadToAsync(offset + 1, stop.Intake) == log && log.IsLatest(number, offset);
    }

    /// <summary>Cuts what has come, for a moment.</summary>
    private async Task ReadAsync(PartitionCutter cutter, PartitionStatus status, CancellationToken stop)
    {
        var (started, hasRead) = (parts.Clock.GetTimestamp(), false);
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            if (!_feed.TryPeek(out var next))
            {
                // In a backlog the next messages are on their way.
                if (hasRead && _feed.IsAtEnd)
                {
                    break;
                }

                await _feed.WaitAsync(Tick, stop);
                if (!_feed.TryPeek(out _) && (!hasRead || _feed.IsAtEnd))
                {
                    break;
                }
            }
            else if (cutter.CanTake(next.Offset))
            {
                await TakeTurnAsync(cutter, status, stop);
                hasRead = true;
            }
            else
            {
                await Task.Delay(hasRead ? TimeSpan.Zero : Tick, stop);
                break;
            }

            if (parts.Clock.GetElapsedTime(started) >= BacklogTick)
            {
                break;
            }
        }

        cutter.Reach(_feed.Position);
    }

    // A registry that is down holds the partition. The message is not at fault, so it must not become a dead letter.
    private async Task TakeTurnAsync(PartitionCutter cutter, PartitionStatus status, CancellationToken stop)
    {
        const string Registry = "registry";
        try
        {
            await sorters.RunAsync(sorter => Take(cutter, sorter), stop);
            status.Unblock(Registry);
        }
        catch (RegistryUnavailableException unavailable)
        {
            status.Block(new(Problem.Input, unavailable.Message), Registry);
            await Task.Delay(RegistryRetryDelay, stop);
        }
    }

    private void Take(PartitionCutter cutter, EventSorter sorter)
    {
        for (var count = 0; count < MessagesPerTurn && _feed.TryPeek(out var message) && cutter.CanTake(message.Offset); count++)
        {
            cutter.Take(message, sorter);
            _feed.Advance();
        }
    }
}
