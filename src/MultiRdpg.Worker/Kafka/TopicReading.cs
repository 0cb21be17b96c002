using Confluent.Kafka;

namespace MultiRdpg.Worker.Kafka;

/// <summary>Reads a stretch of a partition outside the group, as when a stage loads where it stands.</summary>
internal static class TopicReading
{
    /// <summary>How long an answer of the brokers is awaited.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    // Each load has a consumer, and so connections, of its own.
    private static readonly SemaphoreSlim Loads = new(4);

    /// <summary>Runs a load that blocks on a thread of its own, once few enough others are under way.</summary>
    public static async Task<T> LoadAsync<T>(
        this Clients clients, Func<IConsumer<byte[]?, byte[]?>, T> load, CancellationToken stop)
    {
        await Loads.WaitAsync(stop);
        return await OwnThread.Run(() =>
        {
            try
            {
                using var reader = clients.Reader();
                return load(reader);
            }
            finally
            {
                Loads.Release();
            }
        }).WaitAsync(stop);
    }

    /// <summary>The messages from one offset until the reader has passed the one before <paramref name="end"/>.</summary>
    /// <exception cref="TimeoutException">The brokers sent nothing.</exception>
    public static IEnumerable<ConsumeResult<byte[]?, byte[]?>> Read(
        this IConsumer<byte[]?, byte[]?> reader, TopicPartition partition, long start, long end)
    {
        reader.Assign(new TopicPartitionOffset(partition, start));
        for (var next = start; next < end;)
        {
            var record = reader.Consume(Timeout)
                ?? throw new TimeoutException($"partition {partition.Partition.Value} of {partition.Topic} cannot be read");
            next = record.IsPartitionEOF ? record.Offset : record.Offset + 1;
            if (!record.IsPartitionEOF)
            {
                yield return record;
            }
        }
    }

    /// <summary>The last messages of a partition.</summary>
    public static IEnumerable<ConsumeResult<byte[]?, byte[]?>> ReadLast(
        this IConsumer<byte[]?, byte[]?> reader, TopicPartition partition, int count)
    {
        var range = reader.QueryWatermarkOffsets(partition, Timeout);
        return reader.Read(partition, Math.Max(range.Low, range.High - count), range.High);
    }

    /// <summary>The group's offset, if it has one.</summary>
    public static long? CommittedOffset(this IConsumer<byte[]?, byte[]?> reader, TopicPartition partition) =>
        reader.Committed([partition], Timeout)[0].Offset is { IsSpecial: false } offset ? offset.Value : null;
}
