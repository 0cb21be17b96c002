using System.Globalization;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Tables;

/// <summary>The roles that are known so far, starting with those of <c>--columns</c>. Null means not yet known.</summary>
internal sealed class RoleAssignment
{
    private readonly InputFile _file;

    public RoleAssignment(Table table, InputFile file, bool needsTime)
    {
        (Table, _file, NeedsTime) = (table, file, needsTime);
        if (table.Columns.Length < 2 && table.Sample.Fields is null)
        {
            throw file.Fault(
                table.Sample.Rows[0].Line,
                $"{Excerpt.Of(table.Sample.Rows[0][0])} is one column, and an edge needs two; "
                + "if something separates them, pass it as --separator");
        }

        var choice = file.Options.Columns;
        (Source, Target) =
            (choice?.Source is { } source ? Find(source) : null, choice?.Target is { } target ? Find(target) : null);
        (Weight, Action) = (Optional(choice?.Weight), Optional(choice?.Action));
        (Time, End) = (TimeIn(choice?.Time), TimeIn(choice?.End));
        Stream = choice?.Stream is { } stream ? Find(stream) : null;
        if (Taken.CountBy(column => column).FirstOrDefault(use => use.Value > 1).Key is { } twice)
        {
            throw file.Fault($"--columns gives column {twice} two roles; give it one");
        }

        Column[]? Optional(string? column) => column switch { null => null, ColumnChoice.None => [], _ => [Find(column)] };

        Column[]? TimeIn(string? columns) => columns?.Split('+', StringSplitOptions.TrimEntries) is [_, _, ..] parts
            ? Array.ConvertAll(parts, Find)
            : Optional(columns) is var named && named is [var first] ? table.TimeFrom(first) : named;
    }

    public Table Table { get; }

    public bool NeedsTime { get; }

    public Column? Source { get; set; }

    public Column? Target { get; set; }

    public Column? Stream { get; }

    public Column[]? Time { get; set; }

    /// <summary>One column, or none.</summary>
    public Column[]? Weight { get; set; }

    public WeightCertainty WeightCertainty { get; set; }

    public Column[]? End { get; set; }

    public Column[]? Action { get; }

    /// <summary>The columns that have values and no role yet.</summary>
    public Column[] Free => [.. Table.Columns.Except(Taken).Where(column => column.Values.Length > 0 || column.Name.Length > 0)];

    private IEnumerable<Column> Taken => new[] { Source, Target, Stream }.OfType<Column>()
        .Concat(new[] { Time, Weight, End, Action }.SelectMany(role => role ?? []));

    /// <summary>Each free column that starts a date, with the columns that belong to it.</summary>
    public List<Column[]> FreeDates()
    {
        var dates = new List<Column[]>();
        foreach (var time in Free.Where(column => !dates.Exists(date => date.Contains(column))).Select(Table.TimeFrom))
        {
            if (Table.Joined(time) is var joined
                && (joined.IsDate || joined.Mostly(value => _file.Options.DateFormat?.ByPattern(value) is not null
                    || value is ['<', '[', ..] || (value is ['[', .. var inside, ']'] && DateText.IsDate(inside)))))
            {
                dates.Add(time);
            }
        }

        return dates;
    }

    /// <summary>Gives the missing ends the first of these columns.</summary>
    public void TakeEnds(IEnumerable<Column> columns)
    {
        Source ??= columns.FirstOrDefault(column => column != Target);
        Target ??= columns.FirstOrDefault(column => column != Source);
    }

    /// <summary>Takes the only candidate. Several are a fault only if the time is needed.</summary>
    public void TakeTime(IReadOnlyList<Column[]> candidates) => Time ??= candidates.Count > 1 && NeedsTime
        ? throw Ambiguity(
            $"column {candidates[0][0]} or column {candidates[1][0]} could be the time",
            $"time={Key(candidates[0][0])}", $"time={Key(candidates[1][0])}",
            $"time={Key(candidates[0][0])},end={Key(candidates[1][0])}")
        : candidates.Count > 0 ? candidates[0] : null;

    /// <summary>Asks the user to choose, with the option for each reading.</summary>
    public UsageException Ambiguity(string what, params string[] readings) =>
        _file.Fault($"{what}; say which, as in {string.Join(" or ", readings.Select(_file.ColumnsWith))}");

    /// <summary>The roles that make two columns the ends.</summary>
    public string Ends((Column Source, Column Target) ends) => $"source={Key(ends.Source)},target={Key(ends.Target)}";

    public Roles ToRoles()
    {
        if (Source is null || Target is null)
        {
            throw _file.Fault($"no column is left for the {(Source is null ? "source" : "target")}: {Listing}; "
                + "add one, or name the ends, as in --columns source=1,target=2");
        }

        if (NeedsTime && Time is null or [])
        {
            // Times are numbers, and tend to rise. A column that numbers the rows is not one.
            var likeliest = Free.Where(column => column.IsNumeric && !column.IsSerial)
                .OrderByDescending(column => (column.IsRising, column.Distinct.Count > 1)).FirstOrDefault()
                ?? Array.Find(Free, column => column.Kind == IdKind.Code);
            throw _file.Fault(likeliest is null
                ? "the edges have no times, so they cannot be cut into snapshots; "
                    + "add a column of times, or give the file to test or fit as one graph"
                : $"no column looks like a time: {Listing}; name it, as in {_file.ColumnsWith($"time={Key(likeliest)}")}");
        }

        var action = !NeedsTime || End is [_, ..] ? null
            : Action is null && !Table.Sample.IsExplicit ? ActionColumn.Find(this) : Action?.FirstOrDefault();
        return new(
            Source, Target, Time ?? [], Weight?.FirstOrDefault(), WeightCertainty, Stream, NeedsTime ? End ?? [] : [], action);
    }

    // The fields of events have no fixed order.
    private string Key(Column column) => _file.Kind == FileKind.JsonEvents ? column.Name : $"{column.Index + 1}";

    private string Listing => Table.Header is null
        ? $"the first row has {string.Join(", ", Table.Body[0].Cells.Take(12).Select(cell => Excerpt.Of(cell)))}"
        : $"the columns are {string.Join(", ", Table.Columns.Take(12))}";

    private Column Find(string wanted)
    {
        var columns = Table.Columns;
        var found = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? columns.ElementAtOrDefault(number - 1)
            : Array.Find(columns, column => column.Name == wanted)
                ?? Array.Find(columns, column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return found ?? throw _file.Fault(
            $"there is no column {Excerpt.Of(wanted)}: {Listing}; give --columns a name, or a number from 1 to {columns.Length}");
    }
}
