using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Selection;

/// <summary>What a dotted path means: it goes through objects and lists, and into a string that holds JSON.</summary>
internal static class FieldPath
{
    private const int MaxListed = 20;

    /// <summary>Adds what a path selects in a JSON value. An empty path selects the value, or the items of a list.</summary>
    /// <exception cref="InvalidOperationException">An escape is half of a surrogate pair.</exception>
    public static void Select(JsonElement value, string path, List<FieldItem> items)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in value.EnumerateArray())
            {
                Select(item, path, items);
            }
        }
        else if (value.ValueKind == JsonValueKind.String)
        {
            SelectInText(value.GetString()!, path, items);
        }
        else if (path.Length == 0)
        {
            items.Add(Item(value));
        }
        else if (value.ValueKind != JsonValueKind.Object || !SelectInObject(value, path, items))
        {
            items.Add(FieldItem.Null);
        }
    }

    public static List<FieldItem> Select(JsonElement value, string path)
    {
        var items = new List<FieldItem>();
        Select(value, path, items);
        return items;
    }

    /// <summary>Whether a path selects anything but null.</summary>
    public static bool Has(JsonElement value, string path) => Select(value, path).Exists(item => item != FieldItem.Null);

    /// <summary>Adds what a path selects in a string or a cell. At a path's end, only a list of strings is looked into.</summary>
    public static void SelectInText(string text, string path, List<FieldItem> items)
    {
        if ((path.Length > 0 || text.StartsWith("[\"", StringComparison.Ordinal) || text == "[]") && Embedded(text) is { } inner)
        {
            Select(inner, path, items);
        }
        else
        {
            items.Add(path.Length == 0 ? new(text) : FieldItem.Null);
        }
    }

    /// <summary>
    /// Every path that leads to a plain value, with that value. A path through a list comes once for each item.
    /// </summary>
    public static IEnumerable<(string Path, JsonElement Value)> Leaves(JsonElement value, string path = "") =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject()
                .SelectMany(field => Leaves(field.Value, path.Length == 0 ? field.Name : $"{path}.{field.Name}")),
            JsonValueKind.Array when value.GetArrayLength() > 0 => value.EnumerateArray().SelectMany(item => Leaves(item, path)),
            JsonValueKind.String when path.Count('.') < SnapshotLimits.MaxDepth && Embedded(value.GetString()!) is { } inner =>
                Leaves(inner, path),
            _ => [(path, value)],
        };

    /// <summary>The first paths, quoted, for a message to the user.</summary>
    public static string Listed(JsonElement value) => string.Join(", ", Leaves(value).Select(leaf => leaf.Path).Distinct()
        .Take(MaxListed + 1).Select((path, index) => index < MaxListed ? Excerpt.Of(path) : "…").DefaultIfEmpty("{}"));

    /// <summary>The value, with null for Python's NaN. Null if it is not JSON.</summary>
    /// <param name="json">One value.</param>
    /// <param name="checksText">Whether half of a surrogate pair, in any name or string, makes it invalid.</param>
    public static JsonElement? Parse(ReadOnlySpan<byte> json, bool checksText = true)
    {
        try
        {
            var value = JsonElement.Parse(json);
            return !checksText || Leaves(value).All(leaf => leaf.Path is not null) ? value : null;
        }
        catch (JsonException)
        {
            return PythonNumbers.AsNulls(json) is { } mended && !json.SequenceEqual(mended) ? Parse(mended, checksText) : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The object or list that a text holds, or null if it holds none.</summary>
    private static JsonElement? Embedded(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] ? Parse(Encoding.UTF8.GetBytes(text), checksText: false) : null;

    // A name is tried whole, then with ever more of its end as a path.
    private static bool SelectInObject(JsonElement value, string path, List<FieldItem> items)
    {
        for (var end = path.Length; end > 0; end = path.LastIndexOf('.', end - 1))
        {
            if (value.TryGetProperty(path.AsSpan(0, end), out var inner))
            {
                Select(inner, end == path.Length ? "" : path[(end + 1)..], items);
                return true;
            }
        }

        return false;
    }

    private static FieldItem Item(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => FieldItem.Null,
        JsonValueKind.Number => new(value.GetRawText(), JsonTokenType.Number),
        JsonValueKind.Object => new(value.GetRawText(), JsonTokenType.StartObject),
        _ => new(value.GetRawText(), value.GetBoolean() ? JsonTokenType.True : JsonTokenType.False),
    };
}
