using System.Globalization;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Tables;

/// <summary>An edge list's sample, divided into titles, header and body.</summary>
internal sealed class Table
{
    private const int MostListed = 40;

    private readonly InputFile _file;

    public Table(TableSample sample, InputFile file)
    {
        (Sample, _file) = (sample, file);
        (Header, Titles) = sample.Fields is { } fields ? (fields, []) : HeaderDetection.Of(sample, file);
        FirstLine = Math.Max(Header?.Line ?? 0, Titles.LastOrDefault()?.Line ?? 0) + 1;
        Body = [.. sample.Rows.Where(row => row.Line >= FirstLine && !(Header?.Cells.SequenceEqual(row.Cells) ?? false))];

        // A weight that only some rows have is still a column.
        var usual = SampleRow.UsualWidth(Body);
        var hasOptionalWeight = usual == 2 && Header is null && Body.Any(row => row.Filled == 3)
            && Body.All(row => row.Filled < 3 || (row.Filled == 3 && TimeUnit.Number(row[2]) is not null));
        Columns = Make(new string[hasOptionalWeight ? 3 : usual]);
        if (Header is not null)
        {
            Columns = Make(Aligned([.. Header.Cells]));
        }

        // The roles are inferred from the rows that will be read.
        Conditions = Body.Length == 0 ? [] : [.. file.Options.Rules.Where.Select(rule => (rule, Find(rule.Field, "--where")))];
        SampleRow[] kept = [.. Body.Where((_, row) => Conditions.All(rule => rule.Condition.Holds(rule.Column.Cells[row])))];
        if (kept.Length > 0 && kept.Length < Body.Length && file.Kind != FileKind.JsonEvents)
        {
            Body = kept;
            Columns = Make(Columns.Select(column => column.Name));
        }
    }

    public TableSample Sample { get; }

    public SampleRow? Header { get; }

    /// <summary>The rows above the table.</summary>
    public SampleRow[] Titles { get; }

    /// <summary>The line where data may start.</summary>
    public long FirstLine { get; }

    public SampleRow[] Body { get; }

    public Column[] Columns { get; }

    /// <summary>Each <c>--where</c> with its column.</summary>
    public (Condition Condition, Column Column)[] Conditions { get; }

    /// <summary>The columns, for a message.</summary>
    public string Listing => Header is null
        ? $"the first row has {string.Join(", ", Body[0].Cells.Take(12).Select(cell => Excerpt.Of(cell)))}"
        : $"the columns are {string.Join(", ", Columns.Take(MostListed))}{(Columns.Length > MostListed ? ", …" : "")}";

    /// <summary>Whether the file says so, in KONECT's first line or in Gephi's column <c>Type</c>.</summary>
    public bool IsUndirected => Sample.KonectKind == "sym"
        || Array.Exists(Columns, column => column.Name == "Type" && column.Distinct.SetEquals(["Undirected"]));

    /// <summary>A column by its number, by its name, or by a path into a column of JSON.</summary>
    public Column? Lookup(string wanted) => int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        ? Columns.ElementAtOrDefault(number - 1)
        : Array.Find(Columns, column => column.Name == wanted)
            ?? Array.Find(Columns, column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? Columns.Where(column => wanted.StartsWith($"{column.Name}.", StringComparison.OrdinalIgnoreCase)
                    && column.Values.Any(value => value is ['{' or '[', ..]))
                .Select(column => column.Inside(wanted[(column.Name.Length + 1)..])).FirstOrDefault();

    /// <exception cref="UsageException">There is no such column.</exception>
    public Column Find(string wanted, string option = "--columns") => Lookup(wanted) ?? throw _file.Fault(
        $"there is no column {Excerpt.Of(wanted)}: {Listing}; give {option} a name, or a number from 1 to {Columns.Length}");

    /// <summary>
    /// The columns that make one time, from <paramref name="first"/> on: a date, then perhaps a clock and a zone.
    /// </summary>
    public Column[] TimeFrom(Column first)
    {
        if (first.IsDerived)
        {
            return [first];
        }

        var spaced = Sample.Separator == ' ';
        var count = spaced && IsSpelledDate(first.Index) ? 3 : 1;
        if ((count > 1 || first.IsDate || first.IsTimeNumber) && Next() is { IsClock: true } && Joins(count + 1))
        {
            count++;
            while (spaced && Next()?.Mostly(value => value is [not (>= '0' and <= '9'), ..]) == true && Joins(count + 1)
                && IsZone(Next()!))
            {
                count++;
            }
        }

        return Columns[first.Index..(first.Index + count)];

        Column? Next() => Columns.ElementAtOrDefault(first.Index + count);

        bool Joins(int columns) => Joined(Columns[first.Index..(first.Index + columns)]).IsDate;
    }

    /// <summary>Several columns as one, with spaces between.</summary>
    public Column Joined(Column[] columns) =>
        columns is [var only]
            ? only
            : new(columns[0].Index, "", Body.Select((_, row) => string.Join(' ', columns.Select(one => one.Cells[row]))));

    // The date parser lets any word follow an offset, and an id must not pass for one.
    private static bool IsZone(Column column) =>
        column.Mostly(value => value is "AM" or "PM" or "am" or "pm" or ['+' or '-', _, _, _, _, ..]
            || DateWords.Offset(value) is not null);

    // 3 Dec 2001 and Dec 3, 2001 take three columns where spaces separate them.
    private bool IsSpelledDate(int index) => index + 3 <= Columns.Length
        && Columns[index..(index + 2)].Any(column => column.Mostly(value => DateWords.Month(value.AsSpan().TrimEnd(".,")) > 0))
        && Columns[index + 2].Mostly(value => value.Length == 4) && Joined(Columns[index..(index + 3)]).IsDate;

    /// <summary>The header's names, with gaps where it has fewer than the rows have cells.</summary>
    private List<string> Aligned(List<string> names)
    {
        // R leaves the column of row names unnamed.
        if (names.Count == Columns.Length - 1 && Columns[0].IsRising && Columns[0].Distinct.Count == Body.Length
            && (Columns[0].IsSerial || Body.All(row => row.StartsQuoted)))
        {
            names.Insert(0, "");
        }

        // One name covers a date and its clock.
        for (var index = 0; Sample.Separator == ' ' && index < names.Count && names.Count < Columns.Length; index++)
        {
            var more = TimeFrom(Columns[index]).Length - 1;
            names.InsertRange(index + 1, Enumerable.Repeat("", Math.Min(more, Columns.Length - names.Count)));
            index += more;
        }

        return names;
    }

    private Column[] Make(IEnumerable<string?> names) =>
        [.. names.Select((name, index) => new Column(index, name ?? "", Body.Select(row => row[index])))];
}
