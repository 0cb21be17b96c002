using MultiRdpg.Monitor.Formats.Tables;
using MultiRdpg.Monitor.Formats.Text;

namespace MultiRdpg.Monitor.Formats.Matrices;

/// <summary>How an adjacency matrix lies in a table.</summary>
/// <param name="FirstLine">Where the first row of numbers is.</param>
/// <param name="Size">The number of columns of numbers.</param>
/// <param name="Labels">The names above the columns, if there are any.</param>
/// <param name="HasRowLabels">Whether each row starts with a name.</param>
internal sealed record MatrixShape(long FirstLine, int Size, string[]? Labels, bool HasRowLabels)
{
    /// <summary>Null if the table is an edge list.</summary>
    public static MatrixShape? Of(TableSample sample, InputFile file)
    {
        var forced = file.Options.Columns?.IsMatrix;
        var rows = WithoutTitles(sample.Rows);
        if (forced == false || (forced is null && (rows.Length < 2 || sample.KonectKind is not null)))
        {
            return null;
        }

        var (shape, body) = Divide(rows, sample.IsWhole, file.Options.HasHeader);
        return forced == true || shape.Fits(body, sample.IsWhole, file) ? shape : null;
    }

    private static SampleRow[] WithoutTitles(SampleRow[] rows)
    {
        var width = SampleRow.UsualWidth(rows);
        return [.. rows.SkipWhile(row => row != rows[^1] && row[0].Any(char.IsLetter) && !Weight.IsReadable(row[0]) && row.Filled < width - 1
            && !rows[^1].Cells.Skip(1).Contains(""))];
    }

    private static (MatrixShape Shape, SampleRow[] Body) Divide(SampleRow[] rows, bool isWhole, bool? hasHeader)
    {
        var top = rows[0];
        var width = Math.Max(top.Filled, rows.Skip(1).Select(row => row.Filled).DefaultIfEmpty().Max());
        var counts = top.Filled > 2 && (rows.Length == top.Filled + 1 || !isWhole) && top[0] is "0" or "1"
            && top.Cells.Take(top.Filled).Select((cell, place) => cell == $"{place + (top[0] == "1" ? 1 : 0)}").All(same => same);
        var headed = hasHeader ?? (counts || top.Cells.Skip(1).Any(cell => !IsEntry(cell))
            || (top[0] == "" || !IsEntry(top[0])) && top.Filled > 2 && top.Cells[1..top.Filled].Intersect(rows.Skip(1).Select(row => row[0])).Count() >= Math.Min(top.Filled, rows.Length) - 1
            || (top.Filled == width - 1 && top.StartsQuoted));
        var body = headed ? rows[1..] : rows;
        var hasRowLabels = body.Any(row => !IsEntry(row[0])) || (headed && (top[0] == "" || top.Filled < width || (!counts && body.All(row => top.Cells.Skip(1).Contains(row[0])) && body.DistinctBy(row => row[0]).Count() == body.Length && body.Length < top.Filled)));
        var labels = headed ? top.Cells[(hasRowLabels && top.Filled == width ? 1 : 0)..top.Filled] : null;

        // Without labels, empty cells at the ends of rows may be zeros.
        var size = labels?.Length ?? Math.Max(width - (hasRowLabels ? 1 : 0), Math.Min(body.Length, top.Cells.Length - (hasRowLabels ? 1 : 0)));
        return (new(headed ? top.Line + 1 : top.Line, size, labels, hasRowLabels), body);
    }

    private static bool IsEntry(string cell) => Weight.IsMissing(cell) || Weight.IsReadable(cell);

    private static bool IsZero(string cell) => Weight.IsMissing(cell) || Weight.IsZero(cell);

    private bool Fits(SampleRow[] body, bool isWhole, InputFile file)
    {
        var skipped = HasRowLabels ? 1 : 0;
        var cells = body.Take(50).SelectMany(row => Enumerable.Range(skipped, Size).Select(column => row[column])).ToArray();
        if (Size < 2 || body.Length == 0 || cells.Count(IsEntry) < 0.85 * cells.Length)
        {
            return false;
        }

        var namesMatch = Labels is not null && HasRowLabels && 2 * body.Select(row => row[0]).Intersect(Labels).Count() > body.Length;
        if (namesMatch || (Labels is not null && ColumnNames.NameBothEnds(Labels)))
        {
            return namesMatch;
        }

        var isBinary = cells.All(cell => IsZero(cell) || cell is "1" or "1.0" or "1,0" or "TRUE" or "True");
        if (isWhole ? body.Length != Size : body.Length > Size)
        {
            // Not square, but hardly an edge list. Reading it as a matrix says what is wrong.
            return isBinary && Size > 2 && (Size > 4 || !HasRowLabels) && cells.Any(cell => cell != "" && IsZero(cell));
        }

        if (isBinary || !isWhole || Enumerable.Range(0, Size).All(node => IsZero(Entry(node, node))) || (Size > 4 && !cells.Any(Column.LooksLikeTimeNumber)))
        {
            return true;
        }

        var isSymmetric = Enumerable.Range(0, Size).All(row => Enumerable.Range(0, row).All(column => Entry(row, column) == Entry(column, row)));
        return isSymmetric && Size > 2
            ? throw file.Fault($"these {Size} rows could be an adjacency matrix or an edge list; pass --columns matrix or --columns source=1,target=2")
            : false;

        string Entry(int row, int column) => body[row][column + skipped];
    }
}
