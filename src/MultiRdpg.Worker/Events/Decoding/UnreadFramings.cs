using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>Names the encodings that are not read, since to the JSON reader they are only broken text.</summary>
internal static class UnreadFramings
{
    private const string WayOut = "send JSON, or Avro after a zero byte and a four-byte id, as Confluent's serializers write it";

    public static Refusal Explain(Refusal refusal, byte[]? value, Headers? headers) =>
        refusal.Reason is Refusal.BadJson or Refusal.BadUtf8 or Reasons.BadSchema
        && (IdInHeader(headers) ?? Framing(value)) is { } name
            ? new(Reasons.BadSchema, $"{name}, which is not read; {WayOut}")
            : refusal;

    private static string? IdInHeader(Headers? headers) => headers?
        .FirstOrDefault(header => header.Key is "__value_schema_id" or "apicurio.value.globalId" or "apicurio.value.contentId")
        is { } found
        ? $"the schema's id is in the header {found.Key}"
        : null;

    private static string? Framing(ReadOnlySpan<byte> value) => value switch
    {
        [3, 0 or 5, ..] when value.Length >= 18 => "the message is in the framing of the AWS Glue Schema Registry",
        [1, ..] when value.Length >= 17 => "the message starts with a schema's GUID",
        [0xC3, 0x01, ..] => "the message is in Avro's single-object encoding",
        [(byte)'O', (byte)'b', (byte)'j', 1, ..] => "the message is an Avro container file",
        _ => IsProtobuf(value) ? "the message looks like Protobuf" : null,
    };

    // Tags and lengths that end exactly with the message are unlikely to do so by chance.
    private static bool IsProtobuf(ReadOnlySpan<byte> value)
    {
        var fields = 0;
        for (; !value.IsEmpty && value[0] is >= 8 and not ((byte)'{' or (byte)'['); fields++)
        {
            var length = (Number(ref value) & 7) switch
            {
                0 => Math.Min(0, Number(ref value)),
                1 => 8,
                2 => Number(ref value),
                5 => 4,
                _ => -1,
            };
            if (length < 0 || length > value.Length)
            {
                return false;
            }

            value = value[(int)length..];
        }

        return value.IsEmpty && fields >= 2;

        static long Number(ref ReadOnlySpan<byte> bytes)
        {
            var last = bytes.IndexOfAnyInRange((byte)0, (byte)0x7F);
            var number = last is < 0 or > 8 ? -1L : 0;
            for (var index = last; index >= 0 && number >= 0; index--)
            {
                number = (number << 7) | (bytes[index] & 0x7FL);
            }

            bytes = bytes[(last + 1)..];
            return number;
        }
    }
}
