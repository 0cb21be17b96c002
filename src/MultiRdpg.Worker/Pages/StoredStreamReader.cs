using System.Text;
using Confluent.Kafka;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pages;

/// <summary>
/// Reads another worker's stream from the state topic, without claiming anything. It keeps that stream's records alone, and
/// gives up rather than hold much memory.
/// </summary>
internal static class StoredStreamReader
{
    // Unpacked, a window takes a few times as much.
    private const int MostMebibytes = 24;

    /// <summary>Null if none of these partitions has the stream.</summary>
    /// <exception cref="InvalidDataException">It is too large, or cannot be read.</exception>
    /// <exception cref="KafkaException">The brokers refuse.</exception>
    public static Checkpoint? Read(
        Clients clients, IEnumerable<TopicPartition> partitions, string stream, CancellationToken cancellationToken)
    {
        var (ending, kept, bytes) =
            (Encoding.UTF8.GetBytes($"/{stream}"), new Dictionary<StateKey, ConsumeResult<byte[]?, byte[]?>>(), 0L);
        var claims = new List<ConsumeResult<byte[]?, byte[]?>>();
        foreach (var record in TopicScan.Read(
            clients, partitions.Select(each => new TopicPartitionOffset(each, Offset.Beginning)), cancellationToken))
        {
            var key = record.Message?.Key ?? [];
            if (record.IsPartitionEOF && kept.Values.Any(each => each.Partition == record.Partition))
            {
                return Join(kept.Values.Concat(claims).Where(each => each.Partition == record.Partition));
            }
            else if (key.AsSpan().EndsWith(ending) && StateKey.Parse(key) is { } parsed && parsed.Entry.Stream == stream)
            {
                bytes -= kept.Remove(parsed, out var old) ? old.Message.Value!.Length : 0;
                if (record.Message!.Value is { } value)
                {
                    (kept[parsed], bytes) = (record, bytes + value.Length);
                }
            }
            else if (key is [.., (byte)'/'] && StateKey.Parse(key)?.Entry.Kind == RecordKind.Claim)
            {
                claims.Add(record);
            }

            if (bytes > MostMebibytes << 20)
            {
                throw new InvalidDataException($"its snapshots take over {MostMebibytes} MiB");
            }
        }

        return null;
    }

    private static Checkpoint? Join(IEnumerable<ConsumeResult<byte[]?, byte[]?>> records)
    {
        var scan = new StateScan();
        foreach (var record in records.OrderBy(each => each.Offset.Value))
        {
            scan.Add(record.Offset, record.Message.Key, record.Message.Value);
        }

        var loaded = scan.Finish(ownClaim: long.MaxValue, check: _ => { });
        return loaded.Streams is [var found] ? found.State
            : loaded.Damage.Count > 0 ? throw new InvalidDataException("its stored state is not whole")
            : null;
    }
}
