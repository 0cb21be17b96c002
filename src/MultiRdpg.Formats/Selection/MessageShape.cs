using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace MultiRdpg.Formats.Selection;

/// <summary>
/// The text of a JSON message around its strings and numbers. A topic's messages mostly differ in those alone, and comparing the
/// rest is several times faster than parsing it. A message that matches is valid JSON with the same fields.
/// </summary>
internal sealed class MessageShape
{
    private static readonly SearchValues<byte> EndOfPlainText =
        SearchValues.Create([(byte)'"', (byte)'\\', .. Enumerable.Range(0, 32).Select(control => (byte)control)]);

    // Each value with the text before it, and a bit for each wanted field that it is.
    private readonly (byte[] Before, JsonTokenType Type, long Fields)[] _values;
    private readonly byte[] _end;

    private MessageShape((byte[], JsonTokenType, long)[] values, byte[] end) => (_values, _end) = (values, end);

    /// <summary>The shape of a valid message, or null if a wanted field is not a plain string or number.</summary>
    public static MessageShape? Of(ReadOnlySpan<byte> message, FieldValue[] wanted)
    {
        if (!Array.TrueForAll(wanted, field => field.Type == JsonTokenType.None || field.IsPlain))
        {
            return null;
        }

        var (values, end) = (new List<(byte[], JsonTokenType, long)>(), 0);
        for (var json = new Utf8JsonReader(message); json.Read();)
        {
            if (json.TokenType is JsonTokenType.String or JsonTokenType.Number)
            {
                var value = FieldValue.At(ref json);
                var fields = wanted.Select((field, index) => field.Range.Equals(value.Range) ? 1L << index : 0).Sum();
                values.Add((message[end..value.Range.Start].ToArray(), value.Type, fields));
                end = value.Range.End.Value;
            }
        }

        return new([.. values], message[end..].ToArray());
    }

    /// <summary>Sets the wanted fields. False if the message has another shape, an escape or an exponent.</summary>
    public bool TryMatch(ReadOnlySpan<byte> message, FieldValue[] wanted)
    {
        var at = 0;
        foreach (var (before, type, fields) in _values)
        {
            if (!message[at..].StartsWith(before))
            {
                return false;
            }

            // The text after a string starts with its closing quote, so an escape fails the next comparison.
            at += before.Length;
            var length = type == JsonTokenType.String ? message[at..].IndexOfAny(EndOfPlainText) : NumberLength(message[at..]);
            if (length < 0)
            {
                return false;
            }

            for (var bits = fields; bits != 0; bits &= bits - 1)
            {
                wanted[long.TrailingZeroCount(bits)] = new(type, at..(at + length), IsEscaped: false, Depth: 0);
            }

            at += length;
        }

        return message[at..].SequenceEqual(_end);
    }

    /// <summary>The length of a JSON number without an exponent, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NumberLength(ReadOnlySpan<byte> text)
    {
        var start = text is [(byte)'-', ..] ? 1 : 0;
        var whole = SkipDigits(text, start);
        var end = whole < text.Length && text[whole] == '.' ? SkipDigits(text, whole + 1) : whole;
        return whole == start || (text[start] == '0' && whole > start + 1) || end == whole + 1 ? -1 : end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipDigits(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && char.IsAsciiDigit((char)text[at]))
        {
            at++;
        }

        return at;
    }
}
