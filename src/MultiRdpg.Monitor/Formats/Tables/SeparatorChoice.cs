using System.Text;
using MultiRdpg.Monitor.Formats.Text;

namespace MultiRdpg.Monitor.Formats.Tables;

/// <summary>Finds what separates a table's columns.</summary>
internal static class SeparatorChoice
{
    private const int Rows = 60;

    // The earlier wins a tie, because commas also stand in names and numbers.
    private const string Delimiters = "\t;|,";

    /// <summary>Takes Excel's <c>sep=;</c> off the top of the file.</summary>
    public static char? TakeExcelHint(InputFile file)
    {
        var start = file.Bytes.Peek(8).TrimStart((byte)'"');
        if (start.Length < 6 || !Ascii.EqualsIgnoreCase(start[..4], "sep="u8) || start[4] is (byte)'\r' or (byte)'\n' or > 127)
        {
            return null;
        }

        var separator = (char)start[4];
        file.Lines.Next(file.Limits.MaxRowBytes, out _);
        return separator;
    }

    public static char Infer(InputFile file)
    {
        var start = file.Bytes.Peek(1 << 16).ToArray();
        var tries = Delimiters.Where(one => start.Contains((byte)one)).Select(one => TableSample.Take(file, one, Rows)).ToArray();
        if (Array.Find(tries, sample => sample.Rows.Take(20).Any(IsHeader)) is { } named)
        {
            return named.Separator;
        }

        var best = tries.Where(sample => Agreement(sample) > 0 && Mostly(sample, row => row.Cells.Length > 1)).MaxBy(Agreement);
        if (best is null)
        {
            return ' ';
        }

        // "1 2 0,5" and networkx's "a b {'x': 1, 'y': 2}" have commas in their last column only; aligned columns have runs of tabs.
        if (Mostly(best, row => row[0].Split(' ', 3) is [_, _, ['{', ..]] || StartsWithTwoNumbers(row[0]))
            || (best.Separator == '\t' && Agreement(best) < 1 && Agreement(TableSample.Take(file, ' ', Rows)) == 1))
        {
            return ' ';
        }

        // In "ann,bo,x;y" the semicolon is inside a value, unlike the commas of "Lee, Ann;Kim, Bo".
        return Array.Find(tries, sample => sample.Separator == ',') is { } commas && best.Separator != '\t' && Agreement(commas) >= Agreement(best)
            && Mostly(best, row => row[0].Count(',') >= 2 && !row[0].Contains(", ", StringComparison.Ordinal))
            ? ','
            : best.Separator;
    }

    public static string Name(char separator) => separator switch
    {
        ' ' => "spaces",
        '\t' => "tabs",
        ',' => "commas",
        ';' => "semicolons",
        _ => Excerpt.Of([separator]),
    };

    private static bool IsHeader(SampleRow row) => ColumnNames.NameBothEnds(row.Cells);

    private static bool StartsWithTwoNumbers(string cell) =>
        cell.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries) is [var one, var other, ..] && Weight.IsNumber(one) && Weight.IsNumber(other);

    private static bool Mostly(TableSample sample, Func<SampleRow, bool> holds) => 2 * sample.Rows.Count(holds) >= sample.Rows.Length;

    /// <summary>The share of rows that have the same number of cells, two or more.</summary>
    private static double Agreement(TableSample sample)
    {
        var width = SampleRow.UsualWidth(sample.Rows.Where(row => row.Cells.Length > 1));
        return (double)sample.Rows.Count(row => row.Cells.Length == width) / Math.Max(1, sample.Rows.Length);
    }
}
