using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Records;

/// <summary>The record of a refused message.</summary>
internal static class DeadLetter
{
    private const int LongestKey = 1024;

    /// <summary>At most <paramref name="recordBytes"/> in all, for which the message's value is cut short if need be.</summary>
    /// <remarks>With <paramref name="hidesInput"/> it has neither the key nor the value, only where to find them.</remarks>
    public static Outgoing Of(
        Incoming message, Refusal refusal, string inputTopic, string topic, int recordBytes, bool hidesInput = false)
    {
        message = hidesInput ? message with { Key = null, Value = null } : message;

        // A byte of the key can take six in the JSON.
        var key = message.Key?[..Math.Min(message.Key.Length, Math.Min(LongestKey, recordBytes / 32))];
        var room = (recordBytes - (key?.Length ?? 0) - Write(0).Length - 1) / 4 * 3;
        return new(topic, key, Write(Math.Clamp(room, 0, message.Value?.Length ?? 0)));

        byte[] Write(int kept)
        {
            var buffer = new ArrayBufferWriter<byte>();
            using var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
            json.WriteStartObject();
            json.WriteString("reason", refusal.Reason);
            json.WriteString("detail", refusal.Detail);
            json.WriteString("topic", inputTopic);
            json.WriteNumber("partition", message.Partition);
            json.WriteNumber("offset", message.Offset);
            json.WriteString("key", key is null ? null : Encoding.UTF8.GetString(key));
            json.WriteString("value", message.Value is null ? null : Convert.ToBase64String(message.Value, 0, kept));
            json.WriteBoolean("truncated", hidesInput || kept < message.Value?.Length || key?.Length < message.Key?.Length);
            json.WriteEndObject();
            json.Flush();
            return buffer.WrittenSpan.ToArray();
        }
    }
}
