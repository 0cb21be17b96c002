using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Selection;

/// <summary>Finds a few named fields in one pass over a JSON object. Not thread-safe.</summary>
internal sealed class FieldFinder
{
    /// <summary>One for each bit of a mask.</summary>
    public const int MaxNames = 64;

    // Learning a shape costs more than a parse, so it is not done for each message that differs.
    private const int MissesPerShape = 64;

    private static readonly JsonReaderOptions Options = new() { MaxDepth = SnapshotLimits.MaxDepth };

    private readonly string[] _paths;
    private readonly byte[][] _names;
    private readonly FieldValue[] _values;
    private MessageShape? _shape;
    private long _misses;

    /// <param name="paths">Each is tried whole, then as a <see cref="FieldPath"/>.</param>
    /// <exception cref="UsageException">There are too many.</exception>
    public FieldFinder(IEnumerable<string> paths)
    {
        _paths = [.. paths.Distinct()];
        _names = Array.ConvertAll(_paths, Encoding.UTF8.GetBytes);
        _values = _paths.Length <= MaxNames
            ? new FieldValue[_paths.Length]
            : throw new UsageException($"--columns: with --where, this names over {MaxNames} fields; name fewer.");
    }

    /// <summary>What the last call of <see cref="Find"/> found.</summary>
    public FieldValue this[int place] => _values[place];

    public int PlaceOf(string path) => Array.IndexOf(_paths, path);

    /// <summary>False if the message is JSON but not an object.</summary>
    /// <param name="message">Is replaced by valid JSON if it has Python's NaN.</param>
    /// <exception cref="JsonException">The message is not one JSON value.</exception>
    /// <exception cref="InvalidOperationException">An escape is half of a surrogate pair.</exception>
    public bool Find(ref ReadOnlySpan<byte> message)
    {
        Array.Clear(_values);
        return _shape?.TryMatch(message, _values) == true || ParseOrMend(ref message);
    }

    /// <summary>Replaces <paramref name="items"/> with all that some paths select in the last message.</summary>
    public List<FieldItem> Select(ReadOnlySpan<byte> message, ReadOnlySpan<int> places, List<FieldItem> items)
    {
        items.Clear();
        foreach (var place in places)
        {
            var value = _values[place];
            var rest = value.RestOfPath == 0 ? "" : Encoding.UTF8.GetString(_names[place].AsSpan(value.RestOfPath));
            if (value.Type == JsonTokenType.StartArray)
            {
                FieldPath.Select(JsonElement.Parse(message[value.Range]), rest, items);
            }
            else if (value.Type == JsonTokenType.String)
            {
                FieldPath.SelectInText(Encoding.UTF8.GetString(value.TextIn(message)), rest, items);
            }
            else if (!value.IsAbsent)
            {
                items.Add(new(Encoding.UTF8.GetString(message[value.Range]), value.Type));
            }
        }

        return items;
    }

    private bool ParseOrMend(ref ReadOnlySpan<byte> message)
    {
        try
        {
            return Parse(message);
        }
        catch (JsonException) when (PythonNumbers.AsNulls(message) is { } valid)
        {
            message = valid;
            return Parse(message);
        }
    }

    private bool Parse(ReadOnlySpan<byte> message)
    {
        Array.Clear(_values);
        var json = new Utf8JsonReader(message, Options);
        json.Read();
        if (json.TokenType != JsonTokenType.StartObject)
        {
            return false;
        }

        Search(ref json, candidates: -1, matched: 0, depth: 0);
        json.Read();
        _shape = _misses++ % MissesPerShape == 0 ? MessageShape.Of(message, _values) : _shape;
        return true;
    }

    // Candidates has a bit for each name whose first bytes, as many as matched, are the path to this object.
    private void Search(ref Utf8JsonReader json, long candidates, int matched, int depth)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var key = json.ValueIsEscaped ? Encoding.UTF8.GetBytes(json.GetString()!) : json.ValueSpan;
            var (whole, deeper, end) = (0L, 0L, matched + key.Length);
            for (var index = 0; index < _names.Length; index++)
            {
                var name = _names[index];
                if ((candidates & (1L << index)) != 0 && end > 0
                    && (name.Length == end || (name.Length > end && name[end] == '.'))
                    && name.AsSpan(matched, key.Length).SequenceEqual(key))
                {
                    (name.Length == end ? ref whole : ref deeper) |= 1L << index;
                }
            }

            json.Read();
            if (deeper != 0 && json.TokenType == JsonTokenType.StartObject)
            {
                var start = (int)json.TokenStartIndex;
                Search(ref json, deeper, end + 1, depth + 1);
                Keep(whole, new(JsonTokenType.StartObject, start..(int)json.BytesConsumed, IsEscaped: false, depth));
                continue;
            }

            // A string that holds a field has escaped quotes.
            var value = FieldValue.At(ref json, depth);
            Keep(whole, value);
            if (deeper != 0 && (value.IsEscaped || value.Type is JsonTokenType.StartArray or JsonTokenType.Null))
            {
                Keep(deeper, value with { Depth = depth + 1, RestOfPath = end + 1 });
            }
        }
    }

    private void Keep(long names, FieldValue value)
    {
        for (; names != 0; names &= names - 1)
        {
            ref var found = ref _values[long.TrailingZeroCount(names)];
            found = found.Type == JsonTokenType.None || value.Depth <= found.Depth ? value : found;
        }
    }
}
