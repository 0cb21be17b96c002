using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Records;

/// <summary>A stream's communities as Kafka messages: one, or parts that each hold a share of the members.</summary>
internal static class CommunityMessages
{
    // All that a message holds beside its stream, its communities and their members.
    private const int EnvelopeBytes = 200;

    private static readonly JsonWriterOptions Legible = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="result">The result of the snapshot after which the communities are as in the map.</param>
    /// <param name="map">The communities.</param>
    /// <param name="mayName">Whether a member may be listed.</param>
    /// <param name="topic">Where they go.</param>
    /// <param name="recordBytes">The most bytes of key and value together.</param>
    public static IEnumerable<Outgoing> Of(
        Result result, CommunityMap map, Func<string, bool> mayName, string topic, int recordBytes)
    {
        var key = Encoding.UTF8.GetBytes(result.Stream);
        var name = Json(json => json.WriteStringValue(result.Stream));
        var parts = Split(map, mayName, room: recordBytes - EnvelopeBytes - key.Length - name.Length);
        return parts.Select((shares, index) => new Outgoing(topic, key, Json(json =>
        {
            json.WriteStartObject();
            json.WriteString("stream", result.Stream);
            json.WriteString("time", result.Time.UtcDateTime);
            json.WriteNumber("sequence", result.Sequence);
            json.WriteBoolean("learnt", map.Learnt);
            json.WriteNumber("part", index + 1);
            json.WriteNumber("parts", parts.Count);
            json.WriteStartArray("communities");
            shares.ForEach(share => Write(json, share.Community, share.Members));
            json.WriteEndArray();
            json.WriteEndObject();
        })));
    }

    private static List<List<(Community Community, List<byte[]> Members)>> Split(
        CommunityMap map, Func<string, bool> mayName, int room)
    {
        List<List<(Community Community, List<byte[]> Members)>> parts = [[]];
        var used = 0;
        foreach (var community in map.Communities)
        {
            var heading = Json(json => Write(json, community, [])).Length + 1;
            var members = community.Members.Where(mayName).Select(id => Member(id, map.Positions.GetValueOrDefault(id)));
            var isOpen = false;
            foreach (var member in members.DefaultIfEmpty([]))
            {
                if (used > 0 && used + (isOpen ? 0 : heading) + member.Length + 1 > room)
                {
                    parts.Add([]);
                    (used, isOpen) = (0, false);
                }

                if (!isOpen)
                {
                    parts[^1].Add((community, []));
                    (used, isOpen) = (used + heading, true);
                }

                parts[^1][^1].Members.Add(member);
                used += member.Length + 1;
            }
        }

        return parts;
    }

    private static void Write(Utf8JsonWriter json, Community community, List<byte[]> members)
    {
        json.WriteStartObject();
        json.WriteString("id", community.Id);
        json.WriteString("name", community.Name);
        json.WriteNumber("size", community.Size);
        json.WriteStartArray("members");
        foreach (var member in members.Where(member => member.Length > 0))
        {
            json.WriteRawValue(member, skipInputValidation: true);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static byte[] Member(string id, IReadOnlyList<double>? position) => Json(json =>
    {
        json.WriteStartObject();
        json.WriteString("id", id);
        json.WriteStartArray("u");
        foreach (var value in position ?? [])
        {
            json.WriteNumberValue((float)value);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    });

    private static byte[] Json(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Legible))
        {
            write(json);
        }

        return buffer.WrittenSpan.ToArray();
    }
}
