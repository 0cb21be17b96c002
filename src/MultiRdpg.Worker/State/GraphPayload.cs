using System.Buffers.Binary;
using System.Security.Cryptography;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.State;

/// <summary>A snapshot as it is stored: its time, its ids, each edge as the step from the one before, and any traffic.</summary>
internal static class GraphPayload
{
    public static byte[] Write(Snapshot snapshot) => Payload.Write(writer =>
    {
        writer.Write(snapshot.Time.UtcTicks);
        writer.WriteList(snapshot.Graph.Ids, writer.Write);
        var (low, high) = (0, 0);
        writer.WriteList(snapshot.Graph.Pairs, pair =>
        {
            writer.Write7BitEncodedInt(Pair.Low(pair) - low);
            writer.Write7BitEncodedInt(Pair.High(pair) - (Pair.Low(pair) == low ? high : Pair.Low(pair)));
            (low, high) = (Pair.Low(pair), Pair.High(pair));
        });
        if (snapshot.Graph.Traffic is { } traffic)
        {
            WriteWeights(writer, snapshot.Graph.EdgeCount, traffic.Forward);
            WriteWeights(writer, snapshot.Graph.EdgeCount, traffic.Backward);
        }
    });

    /// <exception cref="InvalidDataException">The bytes are not a graph in its canonical form.</exception>
    public static Snapshot Read(string stream, byte[] payload) => Payload.Read(payload, reader =>
    {
        var time = reader.ReadTime();
        var ids = reader.ReadList(reader.ReadString);
        Payload.Require(ids.Zip(ids.Skip(1)).All(next => IdOrder.Instance.Compare(next.First, next.Second) < 0));

        long low = 0, high = 0, last = -1;
        var pairs = reader.ReadList(() =>
        {
            var (down, across) = ((uint)reader.Read7BitEncodedInt(), (uint)reader.Read7BitEncodedInt());
            low += down;
            high = (down == 0 ? high : low) + across;
            Payload.Require(high < ids.Length && Pair.Of((int)low, (int)high) > last);
            return last = Pair.Of((int)low, (int)high);
        });
        var traffic = reader.HasMore()
            ? new Traffic(Array.ConvertAll(pairs, _ => ReadWeight(reader)), Array.ConvertAll(pairs, _ => ReadWeight(reader)))
            : null;
        return new Snapshot(stream, time, new Graph(ids, pairs, traffic));
    });

    /// <summary>The same for two snapshots with the same time, nodes, edges and traffic, however they were written.</summary>
    public static long Fingerprint(byte[] payload) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(payload));

    // With its bytes reversed, a float that is 0 or a small count is a varint of one to three bytes.
    private static void WriteWeights(BinaryWriter writer, int count, Func<int, float> weightOf)
    {
        for (var e = 0; e < count; e++)
        {
            writer.Write7BitEncodedInt(BinaryPrimitives.ReverseEndianness(BitConverter.SingleToInt32Bits(weightOf(e))));
        }
    }

    private static float ReadWeight(BinaryReader reader)
    {
        var weight = BitConverter.Int32BitsToSingle(BinaryPrimitives.ReverseEndianness(reader.Read7BitEncodedInt()));
        Payload.Require(float.IsFinite(weight));
        return weight;
    }
}
