using Confluent.Kafka;
using MultiRdpg.Worker.Kafka;

namespace MultiRdpg.Worker.Pages;

/// <summary>Reads partitions once, up to their ends, in no group.</summary>
internal static class TopicScan
{
    // librdkafka takes this offset, less n, for the nth record from the end.
    private const long TailBase = -2000;

    public static Offset FromEnd(int records) => TailBase - records;

    /// <summary>Each record, and each partition's end.</summary>
    /// <exception cref="KafkaException">The brokers refuse.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static IEnumerable<ConsumeResult<byte[]?, byte[]?>> Read(
        Clients clients, IEnumerable<TopicPartitionOffset> starts, CancellationToken cancellationToken)
    {
        var unread = starts.ToDictionary(start => start.TopicPartition);

        // An offset that retention has passed then gives the oldest record, and not an error.
        using var reader = clients.Reader();
        reader.Assign(unread.Values);
        while (unread.Count > 0)
        {
            var record = reader.Consume(cancellationToken);
            if (record.IsPartitionEOF ? unread.Remove(record.TopicPartition) : unread.ContainsKey(record.TopicPartition))
            {
                yield return record;
            }
        }
    }
}
