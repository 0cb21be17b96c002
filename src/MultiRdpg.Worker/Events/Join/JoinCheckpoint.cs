using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Join;

/// <summary>
/// A joiner's state, apart from what it rebuilds by reading the pieces topic from <paramref name="ResumeOffset"/>.
/// </summary>
/// <param name="ResumeOffset">
/// No later than the first piece of an open interval, and than each partition's latest progress.
/// </param>
/// <param name="Next">The first interval that has not been sent.</param>
/// <param name="CompleteFrom">Intervals before this are left out.</param>
/// <param name="Streams">The streams that get empty snapshots.</param>
/// <param name="Intervals">Those that have been open for so long that their pieces are not read again.</param>
/// <param name="ReadTo">How far its writer had read. The checkpoint itself stands after this offset.</param>
internal sealed record JoinCheckpoint(
    long ResumeOffset, long Next, long CompleteFrom, KnownStreams Streams, Dictionary<long, OpenInterval> Intervals, long ReadTo)
{
    /// <summary>The last checkpoint whose parts are all there, or null.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static JoinCheckpoint? Latest(IEnumerable<(long Offset, PiecesRecord? Record)> records)
    {
        var whole = records.Where(read => read.Record is CheckpointPart)
            .Select(read => (read.Offset, Part: (CheckpointPart)read.Record!))
            .GroupBy(read => read.Part.Id)
            .Select(group => group.DistinctBy(read => read.Part.Part).OrderBy(read => read.Part.Part).ToList())
            .LastOrDefault(group => group.Count == group[0].Part.Parts);
        var saved = whole is null ? null : Payload.Read([.. whole.SelectMany(read => read.Part.Bytes)], Read);

        // In a copy of the topic the offsets may be lower, and starting early is harmless.
        return whole?[0].Offset < saved?.ReadTo ? saved! with { ResumeOffset = 0 } : saved;
    }

    public List<CheckpointPart> Write(int chunkBytes)
    {
        var bytes = Payload.Write(writer =>
        {
            writer.Write(ResumeOffset);
            writer.Write(Next);
            writer.Write(CompleteFrom);
            Streams.Write(writer);
            writer.Write(Intervals.Count);
            foreach (var (start, interval) in Intervals)
            {
                writer.Write(start);
                interval.Write(writer);
            }

            // Release 0.2.0 reads up to here.
            writer.Write(ReadTo);
            Streams.WriteAges(writer);
            foreach (var interval in Intervals.Values)
            {
                interval.WriteCommunities(writer);
            }
        });
        var (id, chunks) = (Guid.NewGuid(), bytes.Chunk(chunkBytes).ToList());
        return [.. chunks.Select((chunk, part) => new CheckpointPart(id, part, chunks.Count, chunk))];
    }

    private static JoinCheckpoint Read(BinaryReader reader)
    {
        var (resume, next, completeFrom) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        var (streams, intervals) = (KnownStreams.Read(reader), new List<(long Start, OpenInterval Open)>());
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            intervals.Add((reader.ReadInt64(), OpenInterval.Read(reader)));
        }

        Payload.Require(resume >= 0 && PiecesBounds.IsTime(next) && PiecesBounds.IsTime(completeFrom)
            && (next != Grid.None || streams.Names.Count == 0)
            && intervals.TrueForAll(interval => interval.Start >= next && PiecesBounds.IsTime(interval.Start)));
        var saved = new JoinCheckpoint(resume, next, completeFrom, streams, intervals.ToDictionary(), ReadTo: resume);
        if (reader.HasMore())
        {
            saved = saved with { ReadTo = reader.ReadInt64() };
            streams.ReadAges(reader);
            intervals.ForEach(interval => interval.Open.ReadCommunities(reader));
        }

        // What a later release adds comes here.
        reader.BaseStream.Position = reader.BaseStream.Length;
        return saved;
    }
}
