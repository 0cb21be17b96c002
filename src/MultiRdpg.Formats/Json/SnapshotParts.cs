using System.Text;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Json;

/// <summary>
/// Cuts a snapshot that is too large for one message into parts, each a snapshot record with a share of the edges.
/// </summary>
internal static class SnapshotParts
{
    private static readonly int PartFieldBytes = Suffix(SnapshotLimits.MaxParts, SnapshotLimits.MaxParts).Length;

    /// <summary>The records to send, none longer than <paramref name="bytes"/>.</summary>
    /// <exception cref="UsageException">Messages are too small for this snapshot.</exception>
    public static List<byte[]> Of(Snapshot snapshot, int bytes)
    {
        var whole = SnapshotJson.Write(snapshot);
        if (whole.Length <= bytes)
        {
            return [whole];
        }

        // A node without edges is assigned to a part like an edge, as a loop of weight 0.
        var graph = snapshot.Graph;
        var degrees = new int[graph.NodeCount];
        Pair.CountDegrees(graph.Pairs, degrees);
        var isolated = Enumerable.Range(0, graph.NodeCount).Where(node => degrees[node] == 0);
        (int Source, int Target, float Weight)[] items = [.. graph.Arcs, .. isolated.Select(node => (node, node, 0f))];

        // The communities follow the edges, and are shared out in the same way.
        var members = snapshot.Communities?.OrderBy(member => member.Key, StringComparer.Ordinal).ToArray() ?? [];
        var (records, room, total) = (new List<byte[]>(), bytes - PartFieldBytes, items.Length + members.Length);
        var step = Math.Max(1, (int)(0.9 * total * room / whole.Length));
        for (var start = 0; start < total || records.Count == 0;)
        {
            var count = Math.Min(step, total - start);
            var share = items.Skip(start).Take(count)
                .Select(item => (graph.Ids[item.Source], graph.Ids[item.Target], (double)item.Weight));
            var record = SnapshotJson.Write(snapshot with
            {
                Graph = Graph.FromWeightedEdges(share),
                Communities =
                    members[Math.Max(0, start - items.Length)..Math.Max(0, start + count - items.Length)].ToDictionary(),
            });
            if (record.Length <= room && records.Count < SnapshotLimits.MaxParts)
            {
                records.Add(record);
                start += count;
            }
            else if (count > 1 && record.Length > room)
            {
                step = Math.Max(1, (int)(0.9 * count * room / record.Length));
            }
            else
            {
                throw new UsageException(
                    $"the snapshot of {Readable.Time(snapshot.Time)} cannot be cut into messages of {bytes:N0} bytes; "
                    + "raise message.max.bytes");
            }
        }

        return [.. records.Select((record, index) => (byte[])[.. record.AsSpan(..^1), .. Suffix(index + 1, records.Count)])];
    }

    private static byte[] Suffix(int part, int parts) => Encoding.ASCII.GetBytes($$""","part":{{part}},"parts":{{parts}}}""");
}
