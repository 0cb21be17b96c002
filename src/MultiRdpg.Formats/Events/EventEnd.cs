using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Selection;

namespace MultiRdpg.Formats.Events;

/// <summary>Reads the sources or the targets of events, and their communities. Not thread-safe.</summary>
internal sealed class EventEnd
{
    private readonly string _role;
    private readonly FieldFinder _finder;
    private readonly int[] _fields;
    private readonly int[] _communityFields;
    private readonly Extraction[] _communityPatterns;
    private readonly EndIds _end;
    private readonly int _maxLength;
    private readonly bool _mayBePlain;
    private readonly List<FieldItem> _items = [];

    public EventEnd(string role, string names, string? communities, SelectionRules rules, FieldFinder finder, int maxLength)
    {
        (_role, _finder, _maxLength) = (role, finder, maxLength);
        _fields = [.. ColumnChoice.WholeAndParts(names).Select(finder.PlaceOf)];
        _communityFields = [.. ColumnChoice.WholeAndParts(communities).Select(finder.PlaceOf)];
        _communityPatterns = rules.PatternsFor($"{role}-community");
        _end = new(rules.PatternsFor(role), id => EndIds.IsNobodyInEvents(id));
        _mayBePlain = _fields.Length == 1 && communities is null && !_end.HasPatterns;
    }

    /// <summary>Whether the last message has any of the fields, if only as null.</summary>
    public bool IsPresent => Array.Exists(_fields, place => _finder[place].Type != JsonTokenType.None);

    /// <summary>Why the last message that gave no ids is refused, if it had a placeholder.</summary>
    public Refusal? Placeholder => _end.Placeholder is { } text ? NotAnId(text) : null;

    /// <summary>Fills the ids, perhaps with none, or says which value is no id.</summary>
    public Refusal? Read(ReadOnlySpan<byte> message, IdList ids, List<(string Node, string Community)> communities)
    {
        ids.Clear();
        if (_mayBePlain && _finder[_fields[0]] is { IsPlain: true } value && message[value.Range] is var id && IsPlain(id, value))
        {
            ids.Add(id);
            return null;
        }

        _end.Read(_finder.Select(message, _fields, _items), areOfSeveralFields: _fields.Length > 1);
        _end.Ids.ForEach(each => ids.Add(Encoding.UTF8.GetBytes(each)));
        if (_communityFields.Length > 0)
        {
            communities.AddRange(_end.WithCommunities(_finder.Select(message, _communityFields, _items), _communityPatterns));
        }

        return _end.Invalid is { } invalid ? NotAnId(invalid)
            : _end.Ids.Exists(each => each.Length > _maxLength) ? TooLong(_role)
            : communities.Exists(member => member.Community.Length > _maxLength) ? TooLong("community")
            : null;
    }

    // Most ids are settled by their first and last bytes. Placeholders are short, and spaces outside ASCII start above it.
    private bool IsPlain(ReadOnlySpan<byte> id, FieldValue value) =>
        id.Length > 0 && id.Length <= _maxLength && id[^1] is > (byte)' ' and < 0x80
        && (value.Type == JsonTokenType.Number
            ? id[0] != '-' && !id.ContainsAny(".eE"u8)
            : id[0] is > (byte)' ' and < 0x80 and not (byte)'[' && (id.Length > 8 || !MayBeNobody(id)));

    private static bool MayBeNobody(ReadOnlySpan<byte> id)
    {
        if (id[0] is not ((byte)'n' or (byte)'N' or (byte)'-' or (byte)'#' or (byte)'\\' or (byte)'<' or (byte)'('))
        {
            return false;
        }

        Span<char> text = stackalloc char[8];
        return EndIds.IsNobodyInEvents(text[..Encoding.UTF8.GetChars(id, text)]);
    }

    private Refusal NotAnId(string text) => new(
        Refusal.BadField,
        $"the {_role} {Excerpt.Of(text)} is not a node's id; "
        + (text.StartsWith('{') ? "name one of its fields in --columns" : "send text or a whole number"));

    private Refusal TooLong(string what) =>
        new(Refusal.IdTooLong, $"the {what} is over {_maxLength:N0} characters long; shorten it");
}
