using MultiRdpg.Formats;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>
/// The communities that events give their nodes, as bytes: for each node its id, the event's time and the name.
/// </summary>
internal static class PieceLabels
{
    /// <summary>In chunks that each end once they reach <paramref name="chunkBytes"/>.</summary>
    public static List<byte[]> Write(CommunityNames names, int chunkBytes)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var (chunks, written) = (new List<byte[]>(), 0);
        foreach (var (node, (time, name)) in names.Latest)
        {
            writer.Write(node);
            writer.Write(time);
            writer.Write(name);
            if (++written == names.Count || bytes.Length >= chunkBytes)
            {
                chunks.Add(bytes.ToArray());
                bytes.SetLength(0);
            }
        }

        return chunks;
    }

    /// <summary>A chunk that is added twice changes nothing.</summary>
    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    public static void Add(CommunityNames names, byte[] chunk) => Payload.Read(chunk, reader =>
    {
        while (reader.HasMore())
        {
            var (node, time, name) = (reader.ReadString(), reader.ReadInt64(), reader.ReadString());
            names.Assign(node, name, time);
        }

        return names;
    });
}
