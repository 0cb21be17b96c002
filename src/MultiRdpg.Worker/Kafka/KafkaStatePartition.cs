using Confluent.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Kafka;

/// <summary>A partition of the state topic on the brokers.</summary>
internal sealed class KafkaStatePartition(TopicPartition partition, Sender sender, Clients clients) : IStatePartition
{
    public int RecordBytes => sender.RecordBytes;

    public Task<long[]> AppendAsync(IReadOnlyList<(byte[] Key, byte[]? Value)> records, CancellationToken cancellationToken) =>
        sender.SendAsync(records.Select(record => new Outgoing(partition, record.Key, record.Value)), cancellationToken);

    public Task ReadAsync(long atLeast, Action<long, byte[]?, byte[]?> take, CancellationToken cancellationToken) =>
        clients.LoadAsync(
            reader =>
            {
                reader.Assign(new TopicPartitionOffset(partition, Offset.Beginning));
                while (reader.Consume(cancellationToken) is var record && !(record.IsPartitionEOF && record.Offset > atLeast))
                {
                    if (!record.IsPartitionEOF)
                    {
                        take(record.Offset, record.Message.Key, record.Message.Value);
                    }
                }

                return true;
            },
            cancellationToken);
}
