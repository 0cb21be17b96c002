using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Privacy;

/// <summary>Holds a worker to the key that its state was written with. Under another key, everyone would be a stranger.</summary>
internal static class StoredKey
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Looks at the first head in the state topic. Call it before anything is written, and again if it throws.</summary>
    /// <exception cref="UsageException">The key is another, is missing, or is new.</exception>
    /// <exception cref="KafkaException">The topic cannot be read for now.</exception>
    public static void Require(
        IConsumer<byte[]?, byte[]?> reader, int partitions, WorkerSettings settings, CancellationToken cancellationToken)
    {
        var topic = settings.Topics.State;
        reader.Assign(
            Enumerable.Range(0, partitions).Select(number => new TopicPartitionOffset(topic, number, Offset.Beginning)));
        var (ended, heads) = (new HashSet<int>(), new Dictionary<StateEntry, List<byte>>());
        while (ended.Count < partitions)
        {
            var record = Next(reader, cancellationToken);
            if (record.IsPartitionEOF)
            {
                ended.Add(record.Partition);
            }
            else if (Completed(record.Message, heads) is { } state)
            {
                if (ProblemWith(state, settings) is { } problem)
                {
                    throw new UsageException($"{topic}: {problem}");
                }

                return;
            }
        }
    }

    /// <summary>Null if the stream was stored under the key in force, or if there is none and was none.</summary>
    public static string? ProblemWith(Checkpoint state, WorkerSettings settings)
    {
        const string Afresh = "or start afresh under another --name";
        return (WorkerSettings.KeyIn(state.Settings), settings.Privacy.Pseudonyms?.Fingerprint) switch
        {
            var (stored, given) when stored == given => null,
            (null, _) =>
                $"its state has real ids, which {PrivacySettings.Key} would turn into strangers; remove the key, {Afresh}",
            (_, null) => $"its state has pseudonyms, and {PrivacySettings.Key} is missing; give the same key again, {Afresh}",
            _ => $"its state was written with another {PrivacySettings.Key}; give that key, {Afresh}",
        };
    }

    private static ConsumeResult<byte[]?, byte[]?> Next(IConsumer<byte[]?, byte[]?> reader, CancellationToken cancellationToken)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(Patience);
        try
        {
            return reader.Consume(patience.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new KafkaException(ErrorCode.Local_TimedOut);
        }
    }

    /// <summary>The checkpoint that this record completes, without its window. Damage is left for the load to report.</summary>
    private static Checkpoint? Completed(Message<byte[]?, byte[]?> record, Dictionary<StateEntry, List<byte>> heads)
    {
        if (record.Value is null || StateKey.Parse(record.Key) is not { Entry: { Kind: RecordKind.Head } head } key)
        {
            return null;
        }

        try
        {
            var payload = heads[head] = heads.GetValueOrDefault(head, []);
            payload.AddRange(Envelope.Open(record.Key, record.Value).Span);
            return key.Chunk == head.Chunks - 1 && heads.Remove(head)
                ? HeadPayload.Read(head.Stream, [.. payload], _ => new Snapshot(head.Stream, default, Graph.Empty)).State
                : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
