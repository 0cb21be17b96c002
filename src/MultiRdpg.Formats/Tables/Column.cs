using System.Net;
using System.Text.Json;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>What an id looks like: <c>ann</c>, <c>n17</c>, <c>17</c>, or an e-mail or IP address.</summary>
internal enum IdKind
{
    Word,
    Code,
    Number,
    Address,
}

/// <summary>A column's first values, and what they look like. A few bad values do not change that.</summary>
/// <param name="index">From 0.</param>
/// <param name="name">Empty without a header.</param>
/// <param name="cells">Its cell in each row of the sample.</param>
internal sealed class Column(int index, string name, IEnumerable<string> cells)
{
    private const int MostExamined = 50;

    private IdKind? _kind;

    public int Index => index;

    public string Name => name;

    public string[] Cells { get; } = [.. cells];

    public string[] Values => field ??= [.. Cells.Where(cell => !Cell.IsMissing(cell))];

    /// <summary>Whether its values are not the cell's own, but lie in the cell's JSON or are extracted from it.</summary>
    public bool IsDerived => Path.Length > 0 || Patterns.Length > 0;

    private string Path { get; init; } = "";

    private Extraction[] Patterns { get; init; } = [];

    public decimal[] Numbers => field ??= [.. Values.Select(value => TimeUnit.Number(value)).OfType<decimal>()];

    public HashSet<string> Distinct => field ??= [.. Values];

    public bool IsNumeric =>
        Mostly(value => Weight.IsNumber(value) && !DateText.IsDate(value) && (value.Count('.') != 3 || value.Contains(',')));

    /// <summary>The kind of most of the values, if they are ids.</summary>
    public IdKind Kind => _kind ??= IsNumeric ? IdKind.Number
        : new[] { IdKind.Address, IdKind.Code }.FirstOrDefault(kind => Mostly(value => KindOf(value) == kind));

    /// <summary>An address such as 10.1.1.7 could pass for a day and its hour.</summary>
    public bool IsDate => Mostly(value => DateText.IsDate(value) && !(value.Count('.') == 3 && KindOf(value) == IdKind.Address));

    public bool IsClock => Mostly(value => ClockText.IsClock(value));

    /// <summary>Whether the values are Unix times, or dates such as 20011203. Long numeric ids can be either.</summary>
    public bool IsTimeNumber => Mostly(LooksLikeTimeNumber);

    /// <summary>Whether the numbers never fall, and do not all stay the same.</summary>
    public bool IsRising =>
        IsNumeric && Distinct.Count > 1 && Numbers.Zip(Numbers.Skip(1)).All(step => step.First <= step.Second);

    /// <summary>Whether the column only numbers the rows.</summary>
    public bool IsSerial => Numbers.Length > 1 && Numbers.Zip(Numbers.Skip(1)).All(step => step.First == step.Second - 1);

    public static IdKind KindOf(string id) =>
        id.Contains('@') || (id.Count(mark => mark is '.' or ':') > 1 && IPAddress.TryParse(id, out _)) ? IdKind.Address
        : Weight.IsNumber(id) ? IdKind.Number : id.Any(char.IsAsciiDigit) ? IdKind.Code : IdKind.Word;

    public static bool LooksLikeTime(string value) => DateText.IsDate(value) || LooksLikeTimeNumber(value);

    public static bool LooksLikeTimeNumber(string value) =>
        DateText.Compact(value) is not null || (TimeUnit.Number(value) is { } number && TimeForm.LooksLikeUnix(number));

    /// <summary>The column of what a path selects in this one's JSON.</summary>
    public Column Inside(string path) => new(index, $"{name}.{path}", Cells.Select(cell =>
    {
        var items = new List<FieldItem>();
        FieldPath.SelectInText(cell, path, items);
        return items.Find(item => item.Text.Length > 0).Text ?? "";
    }))
    { Path = path };

    /// <summary>The column of what some patterns match in this one.</summary>
    public Column Extracting(Extraction[] patterns) => patterns.Length == 0 || Patterns.Length > 0 ? this
        : new(index, name, Cells.Select(cell => SelectionRules.FirstMatch(patterns, cell))) { Path = Path, Patterns = patterns };

    /// <summary>Adds the column's values in a row, before any extraction.</summary>
    public void AddItems(IRows row, List<FieldItem> items)
    {
        foreach (var item in row.ItemsAt(index) ?? [new(row[index].ToString())])
        {
            if (Path.Length > 0)
            {
                FieldPath.SelectInText(item.Text, Path, items);
            }
            else
            {
                items.Add(item);
            }
        }
    }

    /// <summary>The value in a row, for a role that has only one.</summary>
    public ReadOnlySpan<char> TextIn(IRows row) => IsDerived ? TextIn(row, out _) : row[index];

    public ReadOnlySpan<char> TextIn(IRows row, out JsonTokenType type)
    {
        type = JsonTokenType.String;
        if (!IsDerived && row.ItemsAt(index) is null)
        {
            return row[index];
        }

        (var text, type) = FieldItem.Single(Items(row), Patterns);
        return text;
    }

    public bool Meets(Condition condition, IRows row) =>
        IsDerived || row.ItemsAt(index) is not null ? condition.Holds(Items(row)) : condition.Holds(row[index]);

    public bool Mostly(Func<string, bool> holds)
    {
        var examined = Values.Where((_, row) => row % ((Values.Length / MostExamined) + 1) == 0).ToArray();
        return 2 * examined.Count(holds) > examined.Length;
    }

    public override string ToString() => name.Length > 0 ? $"{index + 1} {Excerpt.Of(name)}" : $"{index + 1}";

    private List<FieldItem> Items(IRows row)
    {
        var items = new List<FieldItem>();
        AddItems(row, items);
        return items;
    }
}
