using System.Text;
using System.Text.Json;

namespace MultiRdpg.Formats.Selection;

/// <summary>Where a field's value lies in a message. A string's range is inside its quotes.</summary>
/// <param name="Type">None if the field is not there.</param>
/// <param name="Range">Its bytes.</param>
/// <param name="IsEscaped">Whether it is a string with escapes.</param>
/// <param name="Depth">Of two values with the same path, the less deep wins.</param>
/// <param name="RestOfPath">If not 0, the path goes on inside this list or string, from this byte of its name.</param>
internal readonly record struct FieldValue(JsonTokenType Type, Range Range, bool IsEscaped, int Depth, int RestOfPath = 0)
{
    public bool IsAbsent => Type is JsonTokenType.None or JsonTokenType.Null;

    /// <summary>Whether it is one string or number, whose text is in the message as it stands.</summary>
    public bool IsPlain => Type is JsonTokenType.String or JsonTokenType.Number && !IsEscaped;

    /// <summary>The value that the reader is on. For a list or an object, the reader moves to its end.</summary>
    public static FieldValue At(ref Utf8JsonReader json, int depth = 0)
    {
        var (type, start) = (json.TokenType, (int)json.TokenStartIndex);
        if (type == JsonTokenType.String)
        {
            return new(type, (start + 1)..(start + 1 + json.ValueSpan.Length), json.ValueIsEscaped, depth);
        }

        json.Skip();
        return new(type, start..(int)json.BytesConsumed, IsEscaped: false, depth);
    }

    /// <summary>The value as written, or a string's text without its escapes.</summary>
    /// <exception cref="InvalidOperationException">An escape is half of a surrogate pair.</exception>
    public ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> message)
    {
        if (!IsEscaped)
        {
            return message[Range];
        }

        var json = new Utf8JsonReader(message[(Range.Start.Value - 1)..(Range.End.Value + 1)]);
        json.Read();
        return Encoding.UTF8.GetBytes(json.GetString()!);
    }
}
