using System.Runtime.CompilerServices;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>An edge list in memory: sixteen bytes for each timed row, and each id once.</summary>
internal sealed class EdgeList(Table table, Roles roles, TimeColumn? times, InputFile file)
{
    /// <summary>In <see cref="Ends"/>: a row that is no edge, such as a removal.</summary>
    public const long NoEdge = -1;

    /// <summary>In <see cref="Ends"/>: an edge that lasts to the end of the file.</summary>
    public const long StillOpen = long.MaxValue;

    public Table Table => table;

    public Roles Roles => roles;

    /// <summary>Each edge's stream. Null if all belong to one.</summary>
    public Chunks<string>? Streams { get; } = roles.Stream is null ? null : new();

    /// <summary>The distinct <see cref="Streams"/>.</summary>
    public HashSet<string> StreamNames { get; } = [];

    /// <summary>Null unless columns give communities.</summary>
    public RowCommunities? Communities { get; } = roles is { SourceCommunities: [], TargetCommunities: [] } ? null : new();

    public EdgeBuffer Edges { get; } = new(file);

    /// <summary>The rows whose line is not the one after the last row's. That is enough to give any row's line.</summary>
    public List<(int Row, long Line)> LineGaps { get; } = [];

    /// <summary>Null if the times were not needed.</summary>
    public TimeColumn? Times => times;

    /// <summary>For each row, the first time at which its edge is gone. Null if edges do not last.</summary>
    public long[]? Ends { get; private set; }

    public TimeRange Range { get; set; } = TimeRange.Of(
        file.Options.From, file.Options.To, times?.Form is { IsCounter: true } form ? form.Unit : null, file.Options.Zone);

    /// <summary>Reads the file, and tells the user which columns were taken.</summary>
    public static EdgeList Read(TableSample sample, InputFile file, bool needsTime)
    {
        var table = new Table(sample, file);
        if (table.Body.Length == 0)
        {
            throw file.Fault("there is a header, but no rows; check the program that wrote the file");
        }

        var roles = Roles.Of(table, file, needsTime);
        var times = needsTime ? new TimeColumn(FormOf(table, roles, file), file) : null;
        var list = new EdgeList(table, roles, times, file);
        var rows = new EdgeRows(list, table, roles, file);
        rows.Read();
        file.Note(list.Describe(times?.Finish() ?? "not used without --every"));
        Sides.Separate(list, file);
        list.Ends = rows.Lifetimes?.Ends(list) ?? rows.Actions?.Ends(list);
        rows.Report();
        return list;
    }

    /// <summary>The first and the last instant within <see cref="Range"/> that a row covers, or null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long First, long Last)? SpanOf(int row)
    {
        var start = Times!.Ticks[row];
        if (Ends is null)
        {
            return Range.Contains(start) ? (start, start) : null;
        }

        var last = Math.Min(Math.Max(start, Ends[row] - 1), (Range.To - 1) ?? StillOpen);
        start = Math.Max(start, Range.From ?? start);
        return start <= last ? (start, last) : null;
    }

    public bool IsEdge(int row) => Ends?[row] != NoEdge;

    public long LineOf(int row)
    {
        var gap = LineGaps.FindLast(gap => gap.Row <= row);
        return gap.Line + row - gap.Row;
    }

    /// <summary>The first and the last time within <see cref="Range"/>.</summary>
    public (long First, long Last) Extent()
    {
        var ticks = Times!.Ticks;
        var (first, last) = (long.MaxValue, long.MinValue);
        for (var row = 0; row < ticks.Count; row++)
        {
            if (SpanOf(row) is var (start, end))
            {
                (first, last) = (Math.Min(first, start), Math.Max(last, Ends?[row] == StillOpen ? start : end));
            }
        }

        var all = Enumerable.Range(0, ticks.Count).Select(row => ticks[row]);
        return first <= last ? (first, last) : throw file.Fault(ticks.Count == 0
            ? $"every weight is zero, so there are no edges; to ignore weights, pass {file.ColumnsWith("weight=none")}"
            : $"no row lies {Range}; the rows run from {TimeRange.Show(all.Min())} to {TimeRange.Show(all.Max())}");
    }

    /// <summary>The rows within <see cref="Range"/>, whatever their times.</summary>
    public Graph AsOneGraph()
    {
        if (Times is not null)
        {
            Extent();
        }

        int[] rows = [.. Enumerable.Range(0, Edges.Count).Where(row => Times is null || (SpanOf(row) != null && IsEdge(row)))];
        var graph = new RowGraphs(Edges, file).Of(rows);
        var outside = Enumerable.Range(0, Edges.Count).Count(IsEdge) - rows.Length;
        file.Note(
            $"{Readable.Count(rows.Length, "row")}, "
            + $"{Readable.Count(graph.NodeCount, "node")}, {Readable.Count(graph.EdgeCount, "edge")}"
            + (outside > 0 ? $"; left out {Readable.Count(outside, "row")} {Range.Outside}" : ""));
        return graph;
    }

    private static TimeForm FormOf(Table table, Roles roles, InputFile file)
    {
        var time = table.Joined(roles.Time);
        var values = Lifetimes.AreInBrackets(time) ? [.. time.Values.SelectMany(Lifetimes.Groups).Select(all => all[0])]
            : time.Values;
        var form = TimeForm.Of(values, ColumnNames.Words(roles.Time[0].Name), file);
        return form with { UnitsMayDiffer = file.Kind == FileKind.JsonEvents && form is { IsCounter: false, Unit: not null } };
    }

    private static string Several(IEnumerable<Column> columns) => string.Join(" + ", columns);

    private string Describe(string timeForm) =>
        $"source is column {Several(Roles.Sources)}, target {Several(Roles.Targets)}"
        + (Roles.Parent is null
            ? ""
            : $"{(Roles.Targets is [] ? "" : " + ")}the source of the row whose {Roles.Id} is {Roles.Parent}")
        + (Roles.Weight?.Values.Length > 0 || Edges.HasWeights ? $", weight {Roles.Weight}" : "")
        + (Roles.Stream is null ? "" : $", stream {Roles.Stream}")
        + (Roles.Time.Length == 0 ? "" : $", time {Several(Roles.Time)} ({timeForm})")
        + (Roles.End is [var end, ..] ? $"; edges last until {end}, unless --columns has end=none" : "")
        + (Table.Header is null ? "; no header" : "")
        + (Table.Titles is not [var title, ..] ? "" : $"; skipped {Readable.Count(Table.Titles.Length, "line")} above the table, "
            + $"from {Excerpt.Of(string.Join(' ', title.Cells).Trim())}");
}
