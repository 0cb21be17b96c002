using System.Threading.Channels;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>Writes a partition's outcomes in batches, while the lanes compute the next.</summary>
internal sealed class OutcomeWriter(WorkerSettings settings, Sender sender, StateStore store)
{
    private const int MaxBatch = 64;

    private readonly Channel<Outcome> _outcomes = Channel.CreateBounded<Outcome>(MaxBatch);

    public ChannelWriter<Outcome> Outcomes => _outcomes.Writer;

    /// <param name="acknowledged">Is given each batch once all of it is acknowledged, with the bytes of state written.</param>
    /// <param name="cancellationToken">Stops waiting for the brokers.</param>
    public async Task RunAsync(Action<List<Outcome>, long> acknowledged, CancellationToken cancellationToken)
    {
        while (await _outcomes.Reader.WaitToReadAsync(cancellationToken))
        {
            await WriteBatchAsync(acknowledged, cancellationToken);
            await store.DeleteObsoleteAsync(cancellationToken);
        }
    }

    /// <summary>Each stream's last state, preceded by null if the stream expired within the batch.</summary>
    private static IEnumerable<(string, Checkpoint?)> StatesOf(List<Outcome> batch)
    {
        var last = new Dictionary<string, Checkpoint>(StringComparer.Ordinal);
        foreach (var outcome in batch)
        {
            if (outcome is Observed { State: var state })
            {
                last[state.Stream] = state;
            }
            else if (outcome is Expired { Stream: var stream })
            {
                last.Remove(stream);
                yield return (stream, null);
            }
        }

        foreach (var (stream, state) in last)
        {
            yield return (stream, state);
        }
    }

    private async Task WriteBatchAsync(Action<List<Outcome>, long> acknowledged, CancellationToken cancellationToken)
    {
        var batch = new List<Outcome>();
        while (batch.Count < MaxBatch && _outcomes.Reader.TryRead(out var outcome))
        {
            batch.Add(outcome is Refused refused ? Shown(refused) : outcome);
        }

        // State goes after the result, and the offset after both, so a crash repeats a result and never skips one.
        await sender.SendAsync(batch.SelectMany(MessagesOf), cancellationToken);
        acknowledged(batch, await store.SaveAsync(StatesOf(batch), cancellationToken));
    }

    // An exception's message may quote the input too.
    private Refused Shown(Refused refused) =>
        settings.Privacy.HidesInput ? refused with { Refusal = settings.Privacy.Shown(refused.Refusal), Fault = null } : refused;

    private IEnumerable<Outgoing> MessagesOf(Outcome outcome)
    {
        var (topics, pages) = (settings.Topics, settings.Http.Pages ? settings.Http.Address : null);
        return outcome switch
        {
            Observed { State: var state, Communities: var map } =>
                ResultMessages.Of(state.Last, topics, settings.Kafka.Group, state.IsBackfill, pages).Concat(map is null
                    ? []
                    : CommunityMessages.Of(state.Last, map, settings.Privacy.MayName, topics.Communities!, sender.RecordBytes)),
            Refused refused =>
            [
                DeadLetter.Of(
                    refused.Messages[0], refused.Refusal, topics.Snapshots, topics.DeadLetters, sender.RecordBytes,
                    settings.Privacy.HidesInput),
            ],
            _ => [],
        };
    }
}
