using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Tables;

/// <summary>The roles that are known so far, starting with those of <c>--columns</c>. Null means not yet known.</summary>
internal sealed class RoleAssignment
{
    private readonly InputFile _file;
    private readonly Column[] _sources, _targets, _sourceCommunities, _targetCommunities;
    private readonly Column? _id, _parent;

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
        (_sources, _targets) = (Several(choice?.Source, "source"), Several(choice?.Target, "target"));
        (_id, _parent) = (Optional(choice?.Id, "id")?.FirstOrDefault(), Optional(choice?.Parent, "parent")?.FirstOrDefault());
        (_sourceCommunities, _targetCommunities) = (Several(choice?.SourceCommunity, ""), Several(choice?.TargetCommunity, ""));
        (Source, Target) = (_sources.FirstOrDefault(), _targets.FirstOrDefault() ?? _parent);
        (Weight, Action) = (Optional(choice?.Weight, "weight"), Optional(choice?.Action, "action"));
        (Time, End) = (TimeIn(choice?.Time, "time"), TimeIn(choice?.End, "end"));
        Stream = choice?.Stream is { } stream ? Find(stream, "stream") : null;
        if (Taken.CountBy(column => column).FirstOrDefault(use => use.Value > 1).Key is { } twice)
        {
            throw file.Fault($"--columns gives column {twice} two roles; give it one");
        }

        Column Find(string name, string role) => ForRole(table.Find(name), role);

        Column[] Several(string? names, string role) => names is not null && table.Lookup(names) is not null
            ? [Find(names, role)]
            : Array.ConvertAll(ColumnChoice.Parts(names), name => Find(name, role));

        Column[]? Optional(string? name, string role) =>
            name switch { null => null, ColumnChoice.None => [], _ => [Find(name, role)] };

        Column[]? TimeIn(string? names, string role) => names is null or ColumnChoice.None ? Optional(names, role)
            : Several(names, role) is var named && named is [var first] ? table.TimeFrom(first) : named;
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
    public Column[] Free =>
    [
        .. Table.Columns.ExceptBy(Taken.Concat([.. _sourceCommunities, .. _targetCommunities]).Select(Place), Place)
            .Where(column => column.Values.Length > 0 || column.Name.Length > 0),
    ];

    private IEnumerable<Column> Taken => new[] { Source, Target, Stream }.OfType<Column>()
        .Concat(new[] { _sources.Skip(1), _targets.Skip(1), Time, Weight, End, Action }.SelectMany(role => role ?? []));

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
            throw _file.Fault($"no column is left for the {(Source is null ? "source" : "target")}: {Table.Listing}; "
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
                : $"no column looks like a time: {Table.Listing}; name it, as in {_file.ColumnsWith($"time={Key(likeliest)}")}");
        }

        var action = !NeedsTime || End is [_, ..] ? null
            : Action is null && !Table.Sample.IsExplicit ? ActionColumn.Find(this) : Action?.FirstOrDefault();
        Column[] sources = _sources.Length > 0 ? _sources : [ForRole(Source, "source")];
        Column[] targets = _targets.Length > 0 || _parent is not null ? _targets
            : [.. CopiesOf(Target).Prepend(Target).Select(column => ForRole(column, "target"))];
        if (_targets is [var only] && CopiesOf(only) is [_, ..] copies)
        {
            _file.Note($"column {copies[0]} is not read; for its recipients too, "
                + $"pass {_file.ColumnsWith($"target={string.Join('+', copies.Prepend(only).Select(column => column.Name))}")}");
        }

        return new(
            sources[0], targets.FirstOrDefault() ?? Target, [.. (Time ?? []).Select(column => ForRole(column, "time"))],
            Weight is [var weight, ..] ? ForRole(weight, "weight") : null, WeightCertainty, Stream,
            NeedsTime ? End ?? [] : [], action)
        {
            Sources = sources,
            Targets = targets,
            Id = _id,
            Parent = _parent,
            SourceCommunities = _sourceCommunities,
            TargetCommunities = _targetCommunities,
        };
    }

    /// <summary>Says that nothing in the file shows its ends, and lists what there is to choose from.</summary>
    public UsageException NoEnds(string why) => _file.Fault(
        $"no two columns look like the ends of edges ({why}): {Table.Listing}; "
        + $"name them, as in {_file.ColumnsWith("source=NAME,target=NAME")}, or for replies source=NAME,id=NAME,parent=NAME");

    private static (int, string) Place(Column column) => (column.Index, column.Name);

    private Column ForRole(Column column, string role) => column.Extracting(_file.Options.Rules.PatternsFor(role));

    private Column[] CopiesOf(Column target) =>
        [.. Free.Where(column => column.Name.Length > 0 && ColumnNames.IsCopyOf(target.Name, column.Name)
            && (column.Values.Length == 0 || column.Kind == target.Kind))];

    // The fields of events have no fixed order.
    private string Key(Column column) => _file.Kind == FileKind.JsonEvents ? column.Name : $"{column.Index + 1}";
}
