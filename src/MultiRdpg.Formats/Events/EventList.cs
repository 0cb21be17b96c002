using System.Text.Json;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Events;

/// <summary>A message that is a JSON list of events, as Zipkin's reporters send their spans.</summary>
internal static class EventList
{
    /// <summary>Each event's JSON, or null if the message is not a list of objects.</summary>
    public static List<byte[]>? Split(byte[]? message) => message.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
        ? Items(message) ?? (PythonNumbers.AsNulls(message) is { } valid ? Items(valid) : null)
        : null;

    private static List<byte[]>? Items(ReadOnlySpan<byte> message)
    {
        var items = new List<byte[]>();
        var json = new Utf8JsonReader(message);
        try
        {
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.StartObject;)
            {
                var start = (int)json.TokenStartIndex;
                json.Skip();
                items.Add(message[start..(int)json.BytesConsumed].ToArray());
            }

            return json.TokenType == JsonTokenType.EndArray && !json.Read() && items.Count > 0 ? items : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
