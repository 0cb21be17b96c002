using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Json;

/// <summary>A JSON object that holds a graph: a snapshot, or a node-link document, which needs no time.</summary>
internal sealed class GraphRecord
{
    public Graph Graph { get; private set; } = Graph.Empty;

    public string? Stream { get; private set; }

    public DateTimeOffset? Time { get; private set; }

    public Dictionary<string, string>? Communities { get; private set; }

    public int? Part { get; private set; }

    public int? Parts { get; private set; }

    /// <summary>Whether the record says <c>"directed": false</c>, as networkx writes it.</summary>
    public bool IsUndirected { get; private set; }

    public bool IsBackfill { get; private set; }

    public bool IsPartial { get; private set; }

    /// <summary>Whether the edges' ends were read as positions in <c>nodes</c>, as D3 writes them.</summary>
    public bool EndsArePositions { get; private set; }

    /// <exception cref="RefusalException">The bytes are not such an object, or are past a limit.</exception>
    public static GraphRecord Read(ReadOnlySpan<byte> utf8, SnapshotLimits limits, TimeZoneInfo? zone)
    {
        try
        {
            return ReadStrictly(utf8, limits, zone);
        }
        catch (RefusalException refused)
            when (refused.Refusal.Reason == Refusal.BadJson && PythonNumbers.AsNulls(utf8) is { } valid)
        {
            return ReadStrictly(valid, limits, zone);
        }
    }

    private static GraphRecord ReadStrictly(ReadOnlySpan<byte> utf8, SnapshotLimits limits, TimeZoneInfo? zone)
    {
        RequireText(utf8, limits);
        var json = new JsonCursor(utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8);
        if (json.Next() != JsonTokenType.StartObject)
        {
            var found = json.Describe();
            var reason = json.Token == JsonTokenType.Null ? Refusal.Empty : Refusal.BadJson;
            json.Skip();
            throw json.Refuse(reason, $"the record is {found}; a snapshot is an object with \"time\" and \"edges\"");
        }

        var record = new GraphRecord();
        record.ReadFields(ref json, limits, zone);
        return record;
    }

    /// <exception cref="RefusalException">The name is too long for a stream.</exception>
    public static string ShortName(string stream) => stream.Length <= SnapshotLimits.MaxStreamLength
        ? stream
        : throw new RefusalException(
            Refusal.IdTooLong,
            $"the stream's name {Excerpt.Of(stream)} is over {SnapshotLimits.MaxStreamLength} characters long; shorten it");

    private void ReadFields(ref JsonCursor json, SnapshotLimits limits, TimeZoneInfo? zone)
    {
        var graph = new JsonGraph(limits);
        var seen = new HashSet<string>();
        while (json.NextField() is { } written)
        {
            var name = written == "links" ? "edges" : written;
            IsUndirected |= name == "directed" && json.Token == JsonTokenType.False;
            IsBackfill |= name == "backfill" && json.Token == JsonTokenType.True;
            IsPartial |= name == "partial" && json.Token == JsonTokenType.True;
            switch (json.Token == JsonTokenType.Null ? null : name)
            {
                case "edges" or "nodes" or "stream" or "time" or "part" or "parts" or "communities" when !seen.Add(name):
                    throw json.Refuse(Refusal.BadField, $"the record gives its {name} twice; keep one");
                case "edges": graph.ReadEdges(ref json); break;
                case "nodes": graph.ReadNodes(ref json); break;
                case "communities": Communities = ReadCommunities(ref json, limits); break;
                case "stream": Stream = ReadName(ref json); break;
                case "time": Time = ReadTime(ref json, zone); break;
                case "part": Part = ReadCount(ref json, name); break;
                case "parts": Parts = ReadCount(ref json, name); break;
                default: json.Skip(); break;
            }
        }

        // Fails if anything follows the object.
        json.Next();
        if (!seen.Contains("edges"))
        {
            throw new RefusalException(Refusal.MissingField, "\"edges\" is missing; a graph without edges has \"edges\": []");
        }

        if (Part.HasValue != Parts.HasValue)
        {
            throw new RefusalException(Refusal.MissingField, "\"part\" and \"parts\" go together; give both or neither");
        }

        if (Part < 1 || Part > Parts || Parts > SnapshotLimits.MaxParts)
        {
            throw new RefusalException(
                Refusal.BadField,
                $"this is part {Part} of {Parts}; number the parts from 1, and make at most {SnapshotLimits.MaxParts:N0}");
        }

        Graph = graph.Build(IsUndirected);
        EndsArePositions = graph.EndsArePositions;
    }

    private static void RequireText(ReadOnlySpan<byte> utf8, SnapshotLimits limits)
    {
        if (utf8.Length > limits.MaxBytes)
        {
            throw new RefusalException(
                Refusal.TooLarge,
                $"the record has {utf8.Length:N0} bytes, and the limit is {limits.MaxBytes:N0}; split the network");
        }

        if (!utf8.ContainsAnyExcept(" \t\r\n"u8))
        {
            throw new RefusalException(Refusal.Empty, "the value is empty; a snapshot is an object with \"time\" and \"edges\"");
        }

        if (!Utf8.IsValid(utf8))
        {
            var sound = 0;
            while (Rune.DecodeFromUtf8(utf8[sound..], out _, out var length) == OperationStatus.Done)
            {
                sound += length;
            }

            throw new RefusalException(Refusal.BadUtf8, $"byte {sound + 1:N0} is not UTF-8; encode the JSON as UTF-8")
            {
                LinesBefore = utf8[..sound].Count((byte)'\n'),
            };
        }
    }

    private static string ReadName(ref JsonCursor json) =>
        json.Token is JsonTokenType.String or JsonTokenType.Number && !json.Raw.IsEmpty
            ? ShortName(json.Text())
            : throw json.Refuse(Refusal.BadField, $"\"stream\" is {json.Describe()}; give a name");

    // Documents from other programs have lists under this name, which are passed over like any unknown field.
    private static Dictionary<string, string>? ReadCommunities(ref JsonCursor json, SnapshotLimits limits)
    {
        if (json.Token != JsonTokenType.StartObject)
        {
            json.Skip();
            return null;
        }

        var (communities, names) = (new CommunityNames(), new HashSet<string>());
        while (json.NextField() is { } node)
        {
            var name = json.Token is JsonTokenType.String or JsonTokenType.Number ? json.Text()
                : json.Token == JsonTokenType.Null ? ""
                : throw json.Refuse(
                    Refusal.BadField,
                    $"the community of {Excerpt.Of(node)} is {json.Describe()}; "
                    + $"write it like \"communities\": {{\"ann\": \"sales\"}}");
            if (Math.Max(node.Length, name.Length) > limits.MaxIdLength)
            {
                throw json.Refuse(
                    Refusal.IdTooLong, $"a name in \"communities\" is over {limits.MaxIdLength:N0} characters long; shorten it");
            }

            if (node.Length > 0 && name.Length > 0)
            {
                communities.Assign(node, names.Add(name) || !names.TryGetValue(name, out var known) ? name : known);
            }

            if (communities.Count > limits.MaxNodes)
            {
                throw json.Refuse(
                    Refusal.TooLarge, $"\"communities\" has over {limits.MaxNodes:N0} nodes, the limit; split the network");
            }
        }

        return communities.ToDictionary();
    }

    private static int ReadCount(ref JsonCursor json, string name) =>
        json.Token == JsonTokenType.Number
            && int.TryParse(json.Raw, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw json.Refuse(Refusal.BadField, $"\"{name}\" is {json.Describe()}; give a whole number");

    private static DateTimeOffset ReadTime(ref JsonCursor json, TimeZoneInfo? zone)
    {
        var ticks = json.Token switch
        {
            JsonTokenType.Number => TimeUnit.UnixTicks(json.Text()),
            JsonTokenType.String => LoneTime.Ticks(json.Text(), zone),
            _ => null,
        };
        return new DateTimeOffset(
            ticks ?? throw json.Refuse(
                Refusal.BadTime,
                $"\"time\" is {json.Describe()}, which is not one certain time; "
                + "write it as \"2001-12-03T00:00:00Z\" or in Unix seconds"),
            TimeSpan.Zero);
    }
}
