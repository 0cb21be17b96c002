using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using MultiRdpg.Streaming;

namespace MultiRdpg.Formats.Json;

/// <summary>The snapshot record: one Kafka message, or one line of a <c>.jsonl</c> file.</summary>
internal static class SnapshotJson
{
    private static readonly JsonWriterOptions WriterOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Reads a record. Whatever the bytes are, it never throws, and its time and memory are linear in them.</summary>
    /// <param name="utf8">The record.</param>
    /// <param name="key">The message's key, which names the stream. Null or empty if there is none.</param>
    /// <param name="limits">Null for the defaults.</param>
    /// <param name="defaultStream">The name when neither the key nor the record gives one.</param>
    /// <param name="zone">For a time without an offset. Null for UTC.</param>
    public static ParsedSnapshot Parse(
        ReadOnlySpan<byte> utf8, string? key, SnapshotLimits? limits = null, string? defaultStream = null,
        TimeZoneInfo? zone = null)
    {
        try
        {
            var record = GraphRecord.Read(utf8, limits ?? SnapshotLimits.Default, zone);
            var stream = StreamOf(record, string.IsNullOrEmpty(key) ? null : key, defaultStream);
            var time = record.Time ?? throw new RefusalException(
                Refusal.MissingField, "\"time\" is missing; add one, such as \"time\": \"2001-12-03T00:00:00Z\"");
            var snapshot =
                new Snapshot(stream, time, record.Graph) { Communities = record.Communities, IsPartial = record.IsPartial };
            return new(snapshot, null)
            {
                Part = record.Part,
                Parts = record.Parts,
                IsBackfill = record.IsBackfill,
                EndsArePositions = record.EndsArePositions,
            };
        }
        catch (RefusalException refused)
        {
            return new(null, refused.Refusal);
        }
    }

    /// <summary>
    /// The record on one line, without a line ending. An edge stands once for each way that it goes, with its weight unless
    /// that is 1. <c>nodes</c> lists only the nodes that have no edge.
    /// </summary>
    public static byte[] Write(Snapshot snapshot)
    {
        var graph = snapshot.Graph;
        var ids = Array.ConvertAll(graph.Ids, id => JsonEncodedText.Encode(id, WriterOptions.Encoder));
        var linked = new bool[ids.Length];
        var buffer = new ArrayBufferWriter<byte>(256 + (16 * graph.EdgeCount));
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
        {
            writer.WriteStartObject();
            writer.WriteString("stream"u8, snapshot.Stream);
            writer.WriteString("time"u8, snapshot.Time.UtcDateTime);
            if (snapshot.IsPartial)
            {
                writer.WriteBoolean("partial"u8, true);
            }

            writer.WriteStartArray("edges"u8);
            foreach (var (source, target, weight) in graph.Arcs)
            {
                writer.WriteStartArray();
                writer.WriteStringValue(ids[source]);
                writer.WriteStringValue(ids[target]);
                if (weight != 1)
                {
                    writer.WriteNumberValue(weight);
                }

                writer.WriteEndArray();
                linked[source] = linked[target] = true;
            }

            writer.WriteEndArray();
            if (linked.Contains(false))
            {
                writer.WriteStartArray("nodes"u8);
                foreach (var id in ids.Where((_, node) => !linked[node]))
                {
                    writer.WriteStringValue(id);
                }

                writer.WriteEndArray();
            }

            if (snapshot.Communities is { Count: > 0 } communities)
            {
                writer.WriteStartObject("communities"u8);
                foreach (var (node, community) in communities.OrderBy(member => member.Key, StringComparer.Ordinal))
                {
                    writer.WriteString(node, community);
                }

                writer.WriteEndObject();
            }

            writer.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static string StreamOf(GraphRecord record, string? key, string? defaultStream)
    {
        if (key is not null && record.Stream is not null && key != record.Stream)
        {
            throw new RefusalException(
                Refusal.KeyMismatch,
                $"the key is {Excerpt.Of(key)} but \"stream\" is {Excerpt.Of(record.Stream)}; key each message by its stream");
        }

        return GraphRecord.ShortName(key ?? record.Stream ?? defaultStream ?? throw new RefusalException(
            Refusal.MissingField, "the message has no key and no \"stream\"; key each message by its stream"));
    }
}
