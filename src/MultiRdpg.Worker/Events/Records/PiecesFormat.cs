using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>
/// The layout of the pieces topic. Partition 0 is the log of rounds, and each stream belongs to one of the others. A value is 8
/// bytes that stand for the group and the events topic, a letter for the kind of record, and the record.
/// </summary>
internal sealed partial class PiecesFormat(string group, string eventsTopic)
{
    public const int LogPartition = 0;

    private const int ScopeBytes = 8;
    private const byte RoundKind = (byte)'R', ProgressKind = (byte)'W', PieceKind = (byte)'P', CheckpointKind = (byte)'C';
    private const byte LabelsKind = (byte)'L';

    private readonly byte[] _scope = Scope($"{eventsTopic} {group}");

    // Release 0.2.0 stops at a kind that it does not know, and passes over the records of another scope.
    private readonly byte[] _laterScope = Scope($"{eventsTopic} {group}\nlater");

    /// <summary>The partitions that hold streams. A topic with a single partition has the log and the streams in it.</summary>
    public static IEnumerable<int> JoinPartitions(int partitions) => partitions == 1 ? [0] : Enumerable.Range(1, partitions - 1);

    public static int PartitionOf(string stream, int partitions) => partitions == 1
        ? 0
        : 1 + (int)(BinaryPrimitives.ReadUInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(stream))) % (partitions - 1));

    /// <summary>The record in a value, whichever group wrote it. Null if it cannot be read.</summary>
    public static PiecesRecord? ReadAny(byte[]? value)
    {
        try
        {
            return value is null ? null : Parse(value);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Whether a value is of this group and events topic.</summary>
    public bool Owns(byte[]? value) => value.AsSpan().StartsWith(_scope) || value.AsSpan().StartsWith(_laterScope);

    public byte[] Write(PiecesRecord record) => Payload.Write(writer =>
    {
        writer.Write(record is Labels ? _laterScope : _scope);
        switch (record)
        {
            case Round round:
                writer.Write(RoundKind);
                JsonSerializer.Serialize(writer.BaseStream, round, Json.Default.Round);
                break;
            case Progress progress:
                writer.Write(ProgressKind);
                JsonSerializer.Serialize(writer.BaseStream, progress, Json.Default.Progress);
                break;
            case Piece piece:
                writer.Write(PieceKind);
                writer.Write(piece.Stream);
                writer.Write(piece.Interval);
                writer.Write(piece.Partition);
                writer.Write(piece.Round);
                writer.Write(piece.Chunk);
                writer.Write(piece.Pairs);
                break;
            case Labels labels:
                writer.Write(LabelsKind);
                writer.Write(labels.Stream);
                writer.Write(labels.Interval);
                writer.Write(labels.Bytes);
                break;
            case CheckpointPart part:
                writer.Write(CheckpointKind);
                writer.Write(part.Id.ToByteArray());
                writer.Write(part.Part);
                writer.Write(part.Parts);
                writer.Write(part.Bytes);
                break;
        }
    });

    /// <summary>Null for a record of another group or events topic, or one that a later release has added.</summary>
    /// <exception cref="InvalidDataException">The record is ours, but cannot be read.</exception>
    public PiecesRecord? Read(byte[]? value) =>
        value.AsSpan().StartsWith(_scope) || (Owns(value) && value.AsSpan(ScopeBytes).StartsWith(LabelsKind))
            ? Parse(value!)
            : null;

    private static byte[] Scope(string name) => SHA256.HashData(Encoding.UTF8.GetBytes(name))[..ScopeBytes];

    private static PiecesRecord Parse(byte[] value) => Payload.Read(value, reader =>
    {
        reader.BaseStream.Position = ScopeBytes;
        PiecesRecord? record = reader.ReadByte() switch
        {
            RoundKind => JsonSerializer.Deserialize(Rest(), Json.Default.Round),
            ProgressKind => JsonSerializer.Deserialize(Rest(), Json.Default.Progress),
            PieceKind => new Piece(
                reader.ReadString(), reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadInt32(), Rest()),
            LabelsKind => new Labels(reader.ReadString(), reader.ReadInt64(), Rest()),
            CheckpointKind => new CheckpointPart(new(reader.ReadBytes(16)), reader.ReadInt32(), reader.ReadInt32(), Rest()),
            _ => throw new InvalidDataException("it is from a newer version; upgrade this worker"),
        };
        Payload.Require(PiecesBounds.Hold(record));
        return record!;

        byte[] Rest() => reader.ReadBytes(value.Length - (int)reader.BaseStream.Position);
    });

    [JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonSerializable(typeof(Round))]
    [JsonSerializable(typeof(Progress))]
    private sealed partial class Json : JsonSerializerContext;
}
