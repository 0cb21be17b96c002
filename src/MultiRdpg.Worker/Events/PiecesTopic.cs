using System.Text;
using Confluent.Kafka;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events;

/// <summary>Addresses records to the pieces topic, and reads them from it.</summary>
internal sealed class PiecesTopic(WorkerSettings settings)
{
    public string Name => settings.Topics.Pieces;

    public PiecesFormat Format { get; } = new(settings.Kafka.Group, settings.Events!.Topic);

    public TopicPartition Log => new(Name, PiecesFormat.LogPartition);

    /// <summary>Where a chunk of pairs ends. The rest of a message is for its last pair and the stream's name.</summary>
    public static int ChunkBytes(Sender sender) => Math.Min(256 << 10, sender.RecordBytes / 2);

    /// <summary>Ever earlier offsets from which to read up to the end, in search of the latest record of some kind.</summary>
    public static IEnumerable<long> Lookbacks(WatermarkOffsets range)
    {
        for (var length = 256L; range.High - length > range.Low; length *= 8)
        {
            yield return range.High - length;
        }

        yield return range.Low;
    }

    public Outgoing To(int partition, PiecesRecord record) => new(
        new TopicPartition(Name, partition), record is StreamRecord piece ? Encoding.UTF8.GetBytes(piece.Stream) : null,
        Format.Write(record));

    /// <exception cref="InvalidDataException">The record is ours, but cannot be read.</exception>
    public PiecesRecord? Parse(long offset, byte[]? value)
    {
        try
        {
            return Format.Read(value);
        }
        catch (InvalidDataException damage)
        {
            throw Unreadable($"the record at offset {offset}", damage);
        }
    }

    public InvalidDataException Unreadable(string what, InvalidDataException damage) =>
        new($"{what} of {Name} cannot be read ({damage.Message}); if it is damaged, start afresh with another --name", damage);
}
