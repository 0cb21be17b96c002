using System.Text;
using System.Text.Json;

namespace MultiRdpg.Formats.Json;

/// <summary>A JSON reader that refuses in a user's words, and can hand a stretch of an array to a faster scanner.</summary>
internal ref struct JsonCursor(ReadOnlySpan<byte> utf8)
{
    private readonly ReadOnlySpan<byte> _utf8 = utf8;
    private Utf8JsonReader _reader = new(utf8, new JsonReaderOptions { MaxDepth = SnapshotLimits.MaxDepth + 2 });
    private int _readerStart;

    public readonly JsonTokenType Token => _reader.TokenType;

    /// <summary>The current number or string, as written.</summary>
    public readonly ReadOnlySpan<byte> Raw => _reader.ValueSpan;

    /// <summary>The bytes after the current token.</summary>
    public readonly ReadOnlySpan<byte> Rest => _utf8[Position..];

    private readonly int Position => _readerStart + (int)_reader.BytesConsumed;

    /// <summary>Moves to the next token. <see cref="JsonTokenType.None"/> follows the last.</summary>
    public JsonTokenType Next()
    {
        try
        {
            if (!_reader.Read())
            {
                return JsonTokenType.None;
            }
        }
        catch (JsonException)
        {
            throw Malformed();
        }

        return _reader.CurrentDepth <= SnapshotLimits.MaxDepth
            ? Token
            : throw Refuse(Refusal.TooDeep, $"the JSON is nested over {SnapshotLimits.MaxDepth} deep; flatten it");
    }

    /// <summary>Moves to the value of an object's next field and gives its name, or null at the object's end.</summary>
    public string? NextField()
    {
        if (Next() == JsonTokenType.EndObject)
        {
            return null;
        }

        // The names in node-link edges come a million times over, and are not worth a string each.
        var name = Raw.SequenceEqual("source"u8) ? "source" : Raw.SequenceEqual("target"u8) ? "target" : Text();
        Next();
        return name;
    }

    /// <summary>Moves to the last token of the current value.</summary>
    public void Skip()
    {
        var depth = _reader.CurrentDepth;
        while (Token is JsonTokenType.StartArray or JsonTokenType.StartObject || _reader.CurrentDepth > depth)
        {
            Next();
        }
    }

    /// <summary>Just after an array's opening bracket: passes over items that were read from <see cref="Rest"/>.</summary>
    public void PassItems(int bytes)
    {
        _readerStart = Position + bytes;
        _reader = new Utf8JsonReader(_utf8[_readerStart..], isFinalBlock: true, _reader.CurrentState);
    }

    /// <summary>The current string without its escapes, or the current number or literal as written.</summary>
    public readonly string Text()
    {
        try
        {
            return _reader.ValueIsEscaped ? _reader.GetString() ?? "" : Encoding.UTF8.GetString(Raw);
        }
        catch (InvalidOperationException)
        {
            throw Refuse(Refusal.BadUtf8, "a \\u escape is half of a surrogate pair; send whole characters");
        }
    }

    /// <summary>The same as <see cref="Text"/>, as UTF-8.</summary>
    public readonly ReadOnlySpan<byte> Utf8Text() => _reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(Text()) : Raw;

    /// <summary>The current value, for a message.</summary>
    public readonly string Describe() => Token switch
    {
        JsonTokenType.StartArray => "an array",
        JsonTokenType.StartObject => "an object",
        JsonTokenType.String => Excerpt.Of(Text()),
        _ => Excerpt.Of(Text()).Trim('"'),
    };

    public readonly RefusalException Refuse(string reason, string detail, int? at = null) =>
        new(reason, detail) { LinesBefore = _utf8[..(at ?? Position)].Count((byte)'\n') };

    private readonly RefusalException Malformed()
    {
        // A reader that may wait for more bytes fails only on bytes that are wrong, not on bytes that are missing.
        var partial = new Utf8JsonReader(_utf8, isFinalBlock: false, new JsonReaderState(_reader.CurrentState.Options));
        var sound = 0;
        try
        {
            while (partial.Read())
            {
                sound = (int)partial.BytesConsumed;
            }

            return Refuse(Refusal.BadJson, $"the JSON is cut off after {_utf8.Length:N0} bytes; supply the whole record", sound);
        }
        catch (JsonException)
        {
            var fault = _utf8[sound..].TrimStart(" \t\r\n"u8);
            var near = Excerpt.Of(Encoding.UTF8.GetString(fault[..Math.Min(fault.Length, 20)]).TrimEnd());
            var position = _utf8.Length - fault.Length;
            return Refuse(Refusal.BadJson, $"this is not JSON at byte {position + 1:N0}, near {near}; mend the syntax", position);
        }
    }
}
