using MultiRdpg.Formats;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Join;

/// <summary>The pieces that have come so far for one interval, of all the streams of a partition.</summary>
/// <param name="firstOffset">The offset of its first piece.</param>
/// <param name="openedAt">When that was read, in ticks of uptime.</param>
internal sealed class OpenInterval(long? firstOffset, long openedAt)
{
    private readonly Dictionary<string, PairSums> _sums = new(StringComparer.Ordinal);
    private readonly Dictionary<string, CommunityNames> _communities = new(StringComparer.Ordinal);

    // The latest round of each events partition, and its pieces. A round is sent whole before the next is begun, so a piece of
    // an earlier round is a duplicate.
    private readonly Dictionary<int, (long Round, HashSet<(string Stream, int Chunk)> Pieces)> _seen = [];

    /// <summary>Where a restart must read from to rebuild it. Null once checkpoints hold it instead.</summary>
    public long? FirstOffset { get; set; } = firstOffset;

    public long OpenedAt => openedAt;

    public IReadOnlyDictionary<string, PairSums> Streams => _sums;

    public static OpenInterval Read(BinaryReader reader)
    {
        var interval = new OpenInterval(null, 0);
        for (var streams = reader.ReadInt32(); streams > 0; streams--)
        {
            var (stream, length) = (reader.ReadString(), reader.ReadInt32());
            Payload.Require(stream.Length > 0 && length > 0 && length <= reader.BaseStream.Length - reader.BaseStream.Position);
            interval.SumsOf(stream).Add(reader.ReadBytes(length));
        }

        for (var pieces = reader.ReadInt32(); pieces > 0; pieces--)
        {
            interval.IsFirstCopy(reader.ReadInt32(), reader.ReadInt64(), reader.ReadString(), reader.ReadInt32());
        }

        return interval;
    }

    /// <exception cref="InvalidDataException">The record is damaged.</exception>
    public void Add(StreamRecord record)
    {
        if (record is Labels labels)
        {
            PieceLabels.Add(NamesOf(labels.Stream), labels.Bytes);
        }
        else if (record is Piece piece && IsFirstCopy(piece.Partition, piece.Round, piece.Stream, piece.Chunk))
        {
            SumsOf(piece.Stream).Add(piece.Pairs);
        }
    }

    public Dictionary<string, string>? CommunitiesOf(string stream) => _communities.GetValueOrDefault(stream)?.ToDictionary();

    public void WriteCommunities(BinaryWriter writer) => writer.WriteList(_communities, stream =>
    {
        writer.Write(stream.Key);
        writer.WriteBlock(PieceLabels.Write(stream.Value, int.MaxValue).SingleOrDefault());
    });

    public void ReadCommunities(BinaryReader reader) =>
        Array.ForEach(reader.ReadList(() => new Labels(reader.ReadString(), Grid.None, reader.ReadBlock())), Add);

    public void Write(BinaryWriter writer)
    {
        writer.Write(_sums.Count);
        foreach (var (stream, sums) in _sums)
        {
            var pairs = sums.Write(int.MaxValue).Single();
            writer.Write(stream);
            writer.Write(pairs.Length);
            writer.Write(pairs);
        }

        writer.Write(_seen.Values.Sum(seen => seen.Pieces.Count));
        foreach (var (partition, (round, pieces)) in _seen)
        {
            foreach (var (stream, chunk) in pieces)
            {
                writer.Write(partition);
                writer.Write(round);
                writer.Write(stream);
                writer.Write(chunk);
            }
        }
    }

    private bool IsFirstCopy(int partition, long round, string stream, int chunk)
    {
        if (!_seen.TryGetValue(partition, out var seen) || round > seen.Round)
        {
            _seen[partition] = seen = (round, []);
        }

        return round == seen.Round && seen.Pieces.Add((stream, chunk));
    }

    private CommunityNames NamesOf(string stream) => _communities.GetValueOrDefault(stream) ?? (_communities[stream] = new());

    private PairSums SumsOf(string stream) => _sums.GetValueOrDefault(stream) ?? (_sums[stream] = new());
}
