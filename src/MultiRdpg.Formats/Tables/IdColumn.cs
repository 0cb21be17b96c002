using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Reads the ids at one end of an edge list's rows.</summary>
internal sealed partial class IdColumn(Column column, string role, Roles roles, InputFile file)
{
    // Quoted text, an address in angle brackets and a remark in round ones are not split.
    private readonly Regex? _item = file.Options.Split is { } mark
        ? new($$"""\s*'[^']*'(?=\s*(\u{{(int)mark:x4}}|$))|(?>"([^"\\]|\\.)*"|<[^<>]*>|\([^()]*\)|[^\u{{(int)mark:x4}}])+""")
        : null;

    private readonly bool _hasNegativeIds = roles.Source.Numbers.Concat(roles.Target.Numbers).Any(id => id < -1);
    private readonly int _maxLength = file.Limits.Snapshot.MaxIdLength;

    public int Index { get; } = column.Index;

    /// <summary>Whether an id needs no closer look. Most are settled by their length and first character.</summary>
    public bool IsPlain(ReadOnlySpan<char> id) => id.Length > 0 && id.Length <= _maxLength
        && (id[0] is >= '0' and <= '9' || !(Cell.IsMissingId(id) || id is "NA" || BadRows.IsTotal(id)));

    /// <summary>The ids, or null if the cell is one id. An address gets the spelling that it had first, in any case.</summary>
    public string[]? List(IRows row, HashSet<string> addresses)
    {
        if (row.IdsAt(Index) is var listed && (listed is not null || _item is null))
        {
            return listed;
        }

        var cell = row[Index].ToString();
        var items = _item.Matches(Brackets().Match(cell) is { Success: true } list ? list.Groups[1].Value : cell)
            .Select(item => item.Value.Trim()).Where(item => item.Length > 0).ToArray();

        // In "Lee, Ann <ann@example.org>" without quotes, "Lee" is part of the name.
        var lastNamed = file.Options.Split is ',' or ' ' ? Array.FindLastIndex(items, SimilarNames.NamedAddress().IsMatch) : -1;
        return [.. items.Where((item, index) => index > lastNamed || item.Contains('@'))
            .Select(item => item is ['"', .., '"'] or ['\'', .., '\''] ? item[1..^1] : item)
            .Select(SimilarNames.BareAddress)
            .Select(id => !id.Contains('@') || addresses.Add(id) || !addresses.TryGetValue(id, out var first) ? id : first)];
    }

    /// <summary>What is wrong with the cell, which is <paramref name="list"/> if it is one.</summary>
    public string? Fault(IRows row, string[]? list) => list is null ? Fault(row[Index])
        : list is [] ? Missing(row[Index])
        : list.Select(id => Fault(id)).FirstOrDefault(fault => fault is not null);

    private string? Fault(ReadOnlySpan<char> id) =>
        id.Length > _maxLength
            ? $"the id {Excerpt.Of(id)} is over {_maxLength:N0} characters long; shorten it"
                + (SimilarNames.ListMark(id.ToString()) is { } mark ? $", pass --split \"{mark}\"" : "")
        : id.IsEmpty ? Missing(id)
        : (Cell.IsMissingId(id) || id is "NA") && IsPlaceholder(id) ? $"{Missing(id)}, pass --literal-ids if that is a node"
        : null;

    private string Missing(ReadOnlySpan<char> cell) =>
        $"the {role}, in column {column}, is {(cell is "" or "[]" ? "missing" : Excerpt.Of(cell))}; mend the row";

    // Among names, None and nan can be people, and NA a country.
    private bool IsPlaceholder(ReadOnlySpan<char> id) => !file.Options.LiteralIds && id switch
    {
        _ when file.Kind == FileKind.JsonEvents => id is not "NA",
        "-1" => !_hasNegativeIds,
        "NA" or "None" or "nan" or "NaN" => column.Kind != IdKind.Word,
        _ => true,
    };

    // Lists as Python, JSON, PostgreSQL and R print them.
    [GeneratedRegex("""^(?:\[|\{|\((?=['"])|c\((?=")|frozenset\(\{)(.*?)(?:\]|\}|\)|\}\))$""", RegexOptions.Singleline)]
    private static partial Regex Brackets();
}
