using System.Text.Json;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Selection;

/// <summary>Turns the values at one end of an event into node ids, for files and topics alike. Not thread-safe.</summary>
/// <param name="patterns">Those of the end's role.</param>
/// <param name="isNobody">Whether a text is a placeholder, such as NULL.</param>
internal sealed class EndIds(Extraction[] patterns, Func<string, bool> isNobody)
{
    // For each id, the position of the item that it came from.
    private readonly List<int> _origins = [];
    private readonly HashSet<string> _seen = [];
    private int _items;

    public List<string> Ids { get; } = [];

    /// <summary>The first value that stood for nobody.</summary>
    public string? Placeholder { get; private set; }

    /// <summary>The first value that cannot be an id, such as an object or 1.5.</summary>
    public string? Invalid { get; private set; }

    public bool HasPatterns => patterns.Length > 0;

    /// <summary>The placeholders of events, which have no column of other ids to be judged by.</summary>
    public static bool IsNobodyInEvents(ReadOnlySpan<char> id) => Cell.IsMissingId(id) || id is "-2";

    /// <param name="items">The values of the end's fields.</param>
    /// <param name="areOfSeveralFields">Someone who is in To and in Cc, like someone who is mentioned twice, counts once.</param>
    public void Read(List<FieldItem> items, bool areOfSeveralFields)
    {
        Ids.Clear();
        _origins.Clear();
        _seen.Clear();
        (Placeholder, Invalid, _items) = (null, null, items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            var (text, type) = items[index];
            if (HasPatterns)
            {
                foreach (var match in patterns.SelectMany(pattern => pattern.Matches(text)))
                {
                    Add(match, index, once: true);
                }
            }
            else if ((type is JsonTokenType.String or JsonTokenType.Null ? text
                : type == JsonTokenType.Number ? FloatIds.AsWhole(text) : null) is { } id)
            {
                Add(id, index, areOfSeveralFields);
            }
            else
            {
                Invalid ??= text;
            }
        }
    }

    /// <summary>The ids that have a community. One name is that of all, and a list of names goes with the list of ids.</summary>
    public IEnumerable<(string Node, string Community)> WithCommunities(List<FieldItem> names, Extraction[] namePatterns) =>
        from index in Enumerable.Range(0, names.Count == 1 || names.Count == _items ? Ids.Count : 0)
        let item = names[names.Count == 1 ? 0 : _origins[index]]
        let name = SelectionRules.FirstMatch(namePatterns, item.Text).Trim()
        where (item.Type != JsonTokenType.StartObject || namePatterns.Length > 0) && (name == "NA" || !Cell.IsMissing(name))
        select (Ids[index], name);

    private void Add(string text, int origin, bool once)
    {
        var id = text.Trim();
        if (id.Length > 0 && isNobody(id))
        {
            (Placeholder, Invalid) = Cell.IsSpreadsheetError(id) ? (Placeholder, Invalid ?? id) : (Placeholder ?? id, Invalid);
        }
        else if (id.Length > 0 && (!once || _seen.Add(id)))
        {
            Ids.Add(id);
            _origins.Add(origin);
        }
    }
}
