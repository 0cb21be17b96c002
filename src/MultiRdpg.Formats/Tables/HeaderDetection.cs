using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Finds an edge list's header, if it has one, and the titles above the table.</summary>
internal static class HeaderDetection
{
    private const int MaxTitles = 30;

    public static (SampleRow? Header, SampleRow[] Titles) Of(TableSample sample, InputFile file)
    {
        var (rows, hasHeader) = (sample.Rows, file.Options.HasHeader);
        var named = Array.FindIndex(rows[..Math.Min(rows.Length, MaxTitles)], row => NamesColumns(row, rows, file));
        if (named >= 0 && hasHeader != false)
        {
            return (rows[named], rows[..named]);
        }

        var width = SampleRow.UsualWidth(rows.Where(row => row.Filled > 1));
        var titles = rows.Take(Math.Min(rows.Length - 1, MaxTitles)).TakeWhile(row => IsTitle(row, width, rows)).ToArray();
        var first = rows[titles.Length];
        if (hasHeader is null && InComment(sample, first, file) is { } commented)
        {
            return (commented, titles);
        }

        return (hasHeader ?? IsHeader(first, rows[(titles.Length + 1)..], file) ? first : null, titles);
    }

    private static bool NamesColumns(SampleRow row, SampleRow[] rows, InputFile file)
    {
        if (file.Options.Columns?.Names.ToArray() is [_, ..] wanted)
        {
            return wanted.All(Has);
        }

        // A name may go on as a path into its column's JSON.
        bool Has(string name) => name.All(char.IsAsciiDigit) || row.Cells.Any(cell => cell.Length > 0
            && (ColumnChoice.Parts(cell).Contains(name, StringComparer.OrdinalIgnoreCase)
                || name.StartsWith($"{cell}.", StringComparison.OrdinalIgnoreCase)));

        var fits = row.Cells.Length <= SampleRow.UsualWidth(rows) + 1 || (row == rows[0] && rows.Length <= 2);
        if (!fits || !ColumnNames.NameBothEnds(row.Cells) || row.Cells.Any(Column.LooksLikeTime))
        {
            return false;
        }

        // Nodes can be called u and v, or client and server, too; then they recur, or the row is not the first.
        var ends = row.Cells.Where(cell => ColumnNames.IsSource(cell) || ColumnNames.IsTarget(cell)).ToArray();
        var amongRows = row != rows[0] && rows[0].Cells.Length == row.Cells.Length && rows[0].Filled > 1;
        var isCertain = (ends.Any(ColumnNames.IsUsualSource) && !amongRows)
            || row.Cells.Any(cell => ColumnNames.TimeRank(cell) == 3);
        return isCertain || !(Recur(ends, row, rows) || (amongRows && ends.All(cell => cell.Length == 1)));
    }

    // Zeek and IIS say "#fields", SNAP has "# FromNodeId ToNodeId" among its comments, and NumPy writes "# time,a,b".
    private static SampleRow? InComment(TableSample sample, SampleRow first, InputFile file)
    {
        var width = first.Cells.Length;
        return (from comment in sample.Comments
                let names = Unmarked(comment.Cells, width, sample.Separator)
                where comment.Line < first.Line && names.Length == width
                    && !names.Any(name => name is "and" or "edges" or "nodes" or "of" or "by" or "in" or "the" || IsValue(name))
                let certain = comment[0] is "#fields" or "#Fields:" || ColumnNames.NameBothEnds(names)
                where certain || names.Count(ColumnNames.IsNode) > 1 || names.Intersect(file.Options.Columns?.Names ?? []).Any()
                    || names.Where((name, index) => ColumnNames.TimeRank(name) > 0 && IsValue(first[index])).Any()
                orderby certain, comment.Line
                select comment with { Cells = names }).LastOrDefault();
    }

    private static string[] Unmarked(string[] cells, int width, char separator)
    {
        string[] names = [cells[0].TrimStart('#', '%', '/', ' '), .. cells[1..]];
        names = names is [var only] ? only.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries) : names;
        names = names is ["" or "fields" or [.., ':'], .. var rest] && (separator == ' ' || rest.Length == width) ? rest : names;
        return names is [[.., ':'], .. var labelled] && labelled.Length == width ? labelled
            : names is [var one, .. var others] ? [one[(one.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim(), .. others]
            : names;
    }

    private static bool IsTitle(SampleRow row, int width, SampleRow[] rows) =>
        (row.Filled < 2 || row.Cells.Length != width) && row[0].Any(char.IsLetter) && !Recur(row.Cells.Take(2), row, rows)
        && (row.Cells.Length < width || !row.Cells.Any(Column.LooksLikeTime))
        && !(row.StartsQuoted && row.Cells.Length == width - 1 && width > 2)
        && !(row.Cells.Count(IsUsualName) > 1 && rows.First(next => next.Line > row.Line).Cells.Any(IsValue));

    private static bool IsHeader(SampleRow first, SampleRow[] body, InputFile file)
    {
        if (first.Cells.Any(Column.LooksLikeTime) || first.Filled < 2)
        {
            return false;
        }

        var columns = first.Cells.Take(100).Select((cell, index) => new Column(index, cell, body.Select(row => row[index])))
            .ToArray();
        var typed = columns.Where(column => !Cell.IsMissing(column.Name) && column.Mostly(IsValue)).ToArray();
        var (words, values) = (typed.Count(column => !IsValue(column.Name)), typed.Count(column => IsValue(column.Name)));

        // Words above numbers or dates speak for a header, and so do names that stand out. Cells that recur speak against.
        var recur = first.Cells.Take(100).Distinct().ToLookup(cell => !IsValue(cell) && Recur([cell], first, body));
        var inFavour = words == 0 ? 1 : words + recur[false].Count(IsUsualName)
            + columns.Count(column => column.Kind is IdKind.Code or IdKind.Address && Column.KindOf(column.Name) == IdKind.Word);
        if (values >= Math.Max(words, 1) || recur[true].Count() >= inFavour)
        {
            return false;
        }

        // The first row may still be an edge whose ids resemble others, as n1 and n2 do.
        var stem = ColumnNames.Words(first[0]).FirstOrDefault();
        var resemblesIds = body.Any(row => row.Cells.Take(2).Any(cell => ColumnNames.Words(cell).FirstOrDefault() == stem));
        var namesNodes = ColumnNames.AreNumbered(first[0], first[1]) || first.Cells.Take(2).All(ColumnNames.IsNode);
        if (words > 0 || (body.Length == 0 && first[0] == "") || (namesNodes && !resemblesIds))
        {
            return true;
        }

        var uses = body.SelectMany(row => row.Cells.Take(2)).CountBy(id => id).ToDictionary();
        var linked = body.Count(row => row.Cells.Take(2).Any(id => uses[id] > 1));
        return resemblesIds || linked < 0.9 * body.Length || body.Length == 0 ? false : throw file.Fault(
            first.Line,
            $"{Excerpt.Of(first[0])} and {Excerpt.Of(first[1])} could name the columns or be an edge; "
            + "pass --header yes or --header no");
    }

    private static bool Recur(IEnumerable<string> cells, SampleRow row, SampleRow[] rows)
    {
        var wanted = cells.Where(cell => cell.Length > 0).ToHashSet();
        return rows.Any(other => other.Cells.Any(wanted.Contains) && !other.Cells.SequenceEqual(row.Cells));
    }

    private static bool IsUsualName(string cell) => ColumnNames.TimeRank(cell) == 3 || ColumnNames.IsNode(cell);

    private static bool IsValue(string cell) => Weight.IsNumber(cell) || DateText.IsDate(cell);
}
