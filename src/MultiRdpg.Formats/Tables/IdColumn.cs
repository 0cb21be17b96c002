using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Reads the ids at one end of an edge list's rows, and their communities.</summary>
internal sealed partial class IdColumn
{
    private readonly Column[] _columns;
    private readonly Column[] _communityColumns;
    private readonly Extraction[] _communityPatterns;
    private readonly string _role;
    private readonly InputFile _file;
    private readonly IdForms _forms;
    private readonly EndIds _end;
    private readonly Regex? _item;
    private readonly int _maxLength;
    private readonly bool _mayBePlain;
    private readonly List<FieldItem> _items = [];

    public IdColumn(string role, Column[] columns, Column[] communities, IdForms forms, InputFile file)
    {
        (_role, _columns, _communityColumns, _forms, _file) = (role, columns, communities, forms, file);
        (_maxLength, _communityPatterns) =
            (file.Limits.Snapshot.MaxIdLength, file.Options.Rules.PatternsFor($"{role}-community"));
        _end = new(file.Options.Rules.PatternsFor(role), id => forms.IsNobody(id, columns[0]));

        // Quoted text, an address in angle brackets and a remark in round ones are not split.
        _item = file.Options.Split is { } mark
            ? new($$"""\s*'[^']*'(?=\s*(\u{{(int)mark:x4}}|$))|(?>"([^"\\]|\\.)*"|<[^<>]*>|\([^()]*\)|[^\u{{(int)mark:x4}}])+""")
            : null;
        _mayBePlain = columns is [{ IsDerived: false }] && communities.Length == 0 && _item is null;
        Index = columns.FirstOrDefault()?.Index ?? 0;
    }

    public int Index { get; }

    /// <summary>What <see cref="Read"/> found.</summary>
    public List<string> Ids => _end.Ids;

    /// <summary>The community of some of <see cref="Ids"/>.</summary>
    public Dictionary<string, string> Communities { get; } = [];

    /// <summary>The first value of the last row that stood for nobody.</summary>
    public string? Placeholder => _end.Placeholder;

    /// <summary>
    /// Whether the cell is one id that needs no closer look. Most are settled by their first and last characters.
    /// </summary>
    public bool IsPlain(ReadOnlySpan<char> id) => _mayBePlain && id.Length > 0 && id.Length <= _maxLength
        && !char.IsWhiteSpace(id[^1]) && (id[0] is >= '0' and <= '9'
            ? !_forms.MayBeFloat(id)
            : !(id[0] == '-' || char.IsWhiteSpace(id[0]) || Cell.IsMissingId(id) || id is "NA" || BadRows.IsTotal(id)));

    /// <summary>Fills <see cref="Ids"/>, perhaps with none, or says which value is no id.</summary>
    public string? Read(IRows row)
    {
        _items.Clear();
        foreach (var column in _columns)
        {
            var start = _items.Count;
            column.AddItems(row, _items);
            if (_item is not null && _items.Count == start + 1 && (column.IsDerived || row.ItemsAt(column.Index) is null))
            {
                var cell = _items[start].Text;
                _items.RemoveAt(start);
                _items.AddRange(Split(cell).Select(id => new FieldItem(id)));
            }
        }

        for (var index = 0; index < _items.Count && !_end.HasPatterns; index++)
        {
            if (_forms.HasLostDigits(_items[index].Text))
            {
                return $"the {_role} {Excerpt.Of(_items[index].Text)} was saved as a floating-point number and has lost digits, "
                    + "so different ids look alike; export ids as text, pass --literal-ids";
            }

            _items[index] = _items[index] with { Text = _forms.WithoutFraction(_items[index].Text) };
        }

        _end.Read(_items, areOfSeveralFields: _columns.Length > 1);
        ReadCommunities(row);
        return _end.Invalid is { } invalid
            ? $"the {_role}, in column {_columns[0]}, is {Excerpt.Of(invalid)}; "
                + (invalid.StartsWith('{') ? "name one of its fields in --columns" : "mend the row")
            : Ids.Concat(Communities.Values).FirstOrDefault(id => id.Length > _maxLength) is { } tooLong
            ? $"the id {Excerpt.Of(tooLong)} is over {_maxLength:N0} characters long; shorten it"
                + (SimilarNames.ListMark(tooLong) is { } mark ? $", pass --split \"{mark}\"" : "")
            : null;
    }

    /// <summary>What is wrong with a row that needs an id here and has none.</summary>
    public string Missing() => Placeholder is { } text
        ? $"the {_role}, in column {_columns[0]}, is {Excerpt.Of(text)}; mend the row, pass --literal-ids if that is a node"
        : $"the {_role}, in column {_columns.FirstOrDefault()}, is missing; mend the row";

    private void ReadCommunities(IRows row)
    {
        Communities.Clear();
        _items.Clear();
        Array.ForEach(_communityColumns, column => column.AddItems(row, _items));
        foreach (var (node, community) in _items.Count == 0 ? [] : _end.WithCommunities(_items, _communityPatterns))
        {
            Communities[node] = Communities.TryGetValue(node, out var other) && string.CompareOrdinal(other, community) > 0
                ? other
                : community;
        }
    }

    private IEnumerable<string> Split(string cell)
    {
        var items = _item!.Matches(Brackets().Match(cell) is { Success: true } list ? list.Groups[1].Value : cell)
            .Select(item => item.Value.Trim()).Where(item => item.Length > 0).ToArray();

        // In "Lee, Ann <ann@example.org>" without quotes, "Lee" is part of the name.
        var lastNamed = _file.Options.Split is ',' or ' ' ? Array.FindLastIndex(items, SimilarNames.NamedAddress().IsMatch) : -1;
        return items.Where((item, index) => index > lastNamed || item.Contains('@'))
            .Select(item => item is ['"', .., '"'] or ['\'', .., '\''] ? item[1..^1] : item)
            .Select(SimilarNames.BareAddress).Select(_forms.FirstSpelling);
    }

    // Lists as Python, JSON, PostgreSQL and R print them.
    [GeneratedRegex("""^(?:\[|\{|\((?=['"])|c\((?=")|frozenset\(\{)(.*?)(?:\]|\}|\)|\}\))$""", RegexOptions.Singleline)]
    private static partial Regex Brackets();
}
