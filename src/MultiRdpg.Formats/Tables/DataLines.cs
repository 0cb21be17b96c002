using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>Tells the rows of delimited text from its comments, and from the headers of files that were joined.</summary>
internal sealed class DataLines(Table table, InputFile file)
{
    private readonly HashSet<string> _names =
        new(table.Header?.Cells.Where(name => name.Length > 0) ?? [], StringComparer.OrdinalIgnoreCase);
    private (long Count, long FirstLine) _rowLikeComments;
    private int _part;

    public bool IsData(RowReader row)
    {
        if (!table.Sample.IsRow(row))
        {
            if (row.Count == table.Columns.Length && TableSample.IsMarkedWord(row[0]) && _rowLikeComments.Count++ == 0)
            {
                _rowLikeComments.FirstLine = row.Line;
            }

            return false;
        }

        if (table.Header is not { } header)
        {
            return true;
        }

        if (file.Parts.Count > _part + 1 && file.Parts.IndexAt(row.Line) is var part && part != _part)
        {
            _part = part;
            RequireSameColumns(row, header);
        }

        return !row[0].SequenceEqual(header[0]) || !row[1].SequenceEqual(header[1])
            || !row[header.Filled - 1].SequenceEqual(header[header.Filled - 1]);
    }

    public void Report()
    {
        if (_rowLikeComments is ( > 0 and var count, var line))
        {
            file.Note(
                $"took {Readable.Count(count, "line")} with the shape of a row for comments, the first on {file.Line(line)}; "
                + "put an id that starts with # or % in quotes");
        }
    }

    private void RequireSameColumns(RowReader row, SampleRow header)
    {
        var cells = row.ToArray()[..row.Filled];
        if (cells.Count(_names.Contains) >= 2 && !cells.SequenceEqual(header.Cells.AsSpan(0, header.Filled)))
        {
            throw file.Fault(row.Line, "this file's columns are not those of the first file; give all the same header");
        }
    }
}
