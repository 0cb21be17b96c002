using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Matrices;

/// <summary>How an adjacency matrix would lie in a table.</summary>
/// <param name="FirstLine">Where the rows of numbers start.</param>
/// <param name="Size">The number of columns of numbers.</param>
/// <param name="Labels">The names above the columns, if there are any.</param>
/// <param name="HasRowLabels">Whether each row starts with a name.</param>
internal sealed record MatrixShape(long FirstLine, int Size, string[]? Labels, bool HasRowLabels)
{
    // No usual edge list has more columns of numbers than KONECT's.
    private const int WidestEdgeList = 4;

    /// <summary>Null if the table is an edge list.</summary>
    public static MatrixShape? Of(TableSample sample, InputFile file)
    {
        var forced = file.Options.Columns?.IsMatrix;
        var rows = sample.Fields is null ? WithoutTitles(sample.Rows) : null;
        if (rows is null || forced == false || (forced is null && (rows.Length < 2 || sample.KonectKind is not null)))
        {
            return null;
        }

        var (top, width) = (rows[0], rows.Max(row => row.Filled));
        var headed = file.Options.HasHeader ?? (NumbersTheColumns(rows, sample.IsWhole) || NamesTheColumns(rows, width));
        var body = headed ? rows[1..] : rows;
        var hasRowLabels = body.Any(row => !IsEntry(row[0]))
            || (headed
                && (top[0] == "" || top.Filled < width || (body.Length < top.Filled && RepeatsTheTop(rows) && !IsEntry(top[0]))));
        var labels = headed ? top.Cells[(hasRowLabels && top.Filled == width ? 1 : 0)..top.Filled] : null;

        // Without labels, empty cells at the ends of rows may be zeros.
        var skipped = hasRowLabels ? 1 : 0;
        var size = labels?.Length ?? Math.Max(width - skipped, Math.Min(body.Length, top.Cells.Length - skipped));
        var shape = new MatrixShape(headed ? top.Line + 1 : top.Line, size, labels, hasRowLabels);
        return forced == true || shape.Fits(body, sample.IsWhole, file) ? shape : null;
    }

    private static bool IsEntry(string cell) => Cell.IsMissing(cell) || Weight.IsReadable(cell);

    /// <summary>Tells a matrix from an edge list, which may also be a square of numbers, by its first rows.</summary>
    private bool Fits(SampleRow[] body, bool isWhole, InputFile file)
    {
        var skipped = HasRowLabels ? 1 : 0;
        var cells = body.Take(50).SelectMany(row => Enumerable.Range(skipped, Size).Select(column => row[column])).ToArray();
        if (Size < 2 || body.Length == 0 || cells.Count(IsEntry) < 0.85 * cells.Length)
        {
            return false;
        }

        var labels = Labels ?? [];
        var namesMatch = HasRowLabels
            && 2 * body.Select(row => row[0]).Intersect(labels, StringComparer.OrdinalIgnoreCase).Count() > body.Length;
        if (namesMatch || ColumnNames.NameBothEnds(labels))
        {
            return namesMatch;
        }

        var isBinary = cells.All(cell => IsZero(cell) || cell is "1" or "1.0" or "1,0" or "TRUE" or "True");
        if (isWhole ? body.Length != Size : body.Length > Size)
        {
            // Not square, but hardly an edge list. Reading it as a matrix says what is wrong.
            return isBinary && Size > (HasRowLabels ? WidestEdgeList : 2) && cells.Any(cell => Weight.IsZero(cell));
        }

        var nodes = Enumerable.Range(0, Size);
        if (isBinary || !isWhole || nodes.All(node => IsZero(Entry(node, node)))
            || (Size > WidestEdgeList && !cells.Any(Column.LooksLikeTimeNumber)))
        {
            return true;
        }

        return Size > 2 && nodes.All(row => nodes.All(column => Entry(row, column) == Entry(column, row)))
            ? throw file.Fault(
                $"these {Size} rows could be an adjacency matrix or an edge list; "
                + "pass --columns matrix or --columns source=1,target=2")
            : false;

        string Entry(int row, int column) => body[row][column + skipped];
    }

    private static bool IsZero(string cell) => Cell.IsMissing(cell) || Weight.IsZero(cell);

    private static SampleRow[] WithoutTitles(SampleRow[] rows)
    {
        var (usual, widest) = (SampleRow.UsualWidth(rows), rows.Max(row => row.Filled));
        return [.. rows.SkipWhile(row => !IsEntry(row[0]) && row.Filled < widest - 1
            && !(row.Cells.Length == usual && row.Cells.Any(cell => Weight.IsNumber(cell))))];
    }

    // pandas writes 0,1,2 above columns that have no names.
    private static bool NumbersTheColumns(SampleRow[] rows, bool isWhole) =>
        rows[0] is { Filled: > 2, Cells: [("0" or "1") and var first, ..] } top && (rows.Length == top.Filled + 1 || !isWhole)
        && Enumerable.Range(0, top.Filled).All(place => top[place] == $"{place + (first == "1" ? 1 : 0)}");

    // Numeric labels show by their empty or named corner, or by R's quotes and missing corner.
    private static bool NamesTheColumns(SampleRow[] rows, int width) => rows[0] is var top
        && (top.Cells.Skip(1).Any(cell => !IsEntry(cell))
            || ((top[0] == "" || !IsEntry(top[0])) && top.Filled > 2 && RepeatsTheTop(rows))
            || (top.Filled == width - 1 && top.StartsQuoted));

    /// <summary>Whether each later row starts with another of the top row's cells.</summary>
    private static bool RepeatsTheTop(SampleRow[] rows) =>
        rows.Skip(1).Select(row => row[0]).Intersect(rows[0].Cells.Skip(1)).Count() >= Math.Min(rows[0].Filled, rows.Length) - 1;
}
