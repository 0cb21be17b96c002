using System.Text;
using MultiRdpg.Formats.Input;

namespace MultiRdpg.Formats.Tables;

/// <summary>Finds what separates a table's columns.</summary>
internal static class SeparatorDetection
{
    private const int Rows = 60;

    // The earlier wins a tie, because commas also stand in names and numbers.
    private const string Candidates = "\t;,| ";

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

    /// <summary>Splits the first rows on each candidate, and takes the split that looks most like edges.</summary>
    public static char Infer(InputFile file)
    {
        var start = file.Bytes.Peek(1 << 16).ToArray();
        var tries = Candidates.Where(one => start.Contains((byte)one) || (one == ' ' && start.Contains((byte)'\t')))
            .Select(one => TableSample.Take(file, one, Rows, isTrial: true)).Where(sample => Agreement(sample) > 0).ToArray();
        var best = tries.MaxBy(Score);
        if (best is null || best.Separator == ' ' || HasHeader(best))
        {
            return best?.Separator ?? ' ';
        }

        // "1 2 0,5" and networkx's "a b {'x': 1, 'y': 2}" have commas in their last column only; aligned columns have
        // runs of tabs.
        var isSpaced = Share(best, row => row[0].Split(' ', 3) is [_, _, ['{', ..]] || StartsWithTwoNumbers(row[0])) > 0.5
            || (best.Separator == '\t' && Agreement(best) < 1 && tries is [.., { Separator: ' ' } spaced]
                && Agreement(spaced) == 1);
        return isSpaced ? ' ' : best.Separator;
    }

    public static string Name(char separator) => separator switch
    {
        ' ' => "spaces",
        '\t' => "tabs",
        ',' => "commas",
        ';' => "semicolons",
        _ => Excerpt.Of([separator]),
    };

    // Spaces are penalised, because most text has them. A stray quote means that a quoted value was split.
    private static double Score(TableSample sample) =>
        Agreement(sample) + (HasHeader(sample) ? 2 : 0) + (IdsRecur(sample) ? 0.6 : 0) - (sample.Separator == ' ' ? 0.45 : 0)
        - (1.5 * Share(sample, row => row.HasStrayQuote))
        + (Share(sample, row => row.Cells.Any(Column.LooksLikeTime)) > 0.5 ? 0.3 : 0);

    private static bool HasHeader(TableSample sample) =>
        SampleRow.UsualWidth(sample.Rows.Where(row => row.Cells.Length > 1)) is var width
        && sample.Rows.Take(20).Any(row => row.Cells.Length <= width + 1 && ColumnNames.NameBothEnds(row.Cells));

    /// <summary>Whether two of the first columns, side by side, have a value in common, as sources and targets do.</summary>
    private static bool IdsRecur(TableSample sample) => Enumerable.Range(0, 3).Any(column =>
        sample.Rows.Select(row => row[column]).Intersect(sample.Rows.Select(row => row[column + 1]))
            .Any(value => value.Length > 0));

    private static bool StartsWithTwoNumbers(string cell) =>
        cell.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries) is [var one, var other, ..]
        && !one.AsSpan().ContainsAnyExceptInRange('0', '9') && !other.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static double Share(TableSample sample, Func<SampleRow, bool> holds) =>
        (double)sample.Rows.Count(holds) / Math.Max(1, sample.Rows.Length);

    /// <summary>The share of rows that have the same number of cells, two or more.</summary>
    private static double Agreement(TableSample sample)
    {
        var width = SampleRow.UsualWidth(sample.Rows.Where(row => row.Cells.Length > 1));
        return Share(sample, row => row.Cells.Length == width);
    }
}
