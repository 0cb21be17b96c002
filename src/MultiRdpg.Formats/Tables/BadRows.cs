using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>
/// Decides what a bad row means from the rows after it. At the file's end it may be a summary. Among mostly bad rows it shows
/// a wrong reading, which skipping them would not mend.
/// </summary>
internal sealed class BadRows(Table table, Roles roles, InputFile file)
{
    private const int LongestSummary = 20;
    private const int RowsAwaited = 1000;

    private readonly List<(long Line, string Cause)> _summary = [];
    private (long Line, string Cause, long Row)? _first;
    private long _good;
    private long _bad;

    /// <summary>Whether the rows since the last good one may be a summary.</summary>
    public bool InSummary => _summary.Count > 0;

    public void AddGood()
    {
        _good++;
        if (InSummary || _first is not null)
        {
            RejectSummary();
        }
    }

    public void Add(IRows row, string cause)
    {
        var mayBeHeader = table.Header is null && row.Line == table.Body[0].Line && file.Options.HasHeader is null;
        var maySummarize = _good > 0 && _summary.Count < LongestSummary && (InSummary || StartsSummary(row));
        _summary.Add((row.Line, mayBeHeader ? $"{cause}, pass --header yes if it names the columns" : cause));
        if (!maySummarize)
        {
            RejectSummary();
        }
    }

    /// <summary>Tells the user what was skipped.</summary>
    public void Report()
    {
        file.ReportSkipped(anyRead: _good > 0);
        if (InSummary)
        {
            file.Note(
                $"took the last {Readable.Count(_summary.Count, "line")}, from {file.Line(_summary[0].Line)}, for a summary");
        }
    }

    public static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.TrimEnd(":s") is "Total" or "TOTAL" or "total" or "Grand Total" or "Sum";

    private bool StartsSummary(IRows row)
    {
        if (row is not RowReader text)
        {
            return false;
        }

        string source = row[roles.Source.Index].ToString(), target = row[roles.Target.Index].ToString();
        var time = roles.Time is [var column, ..] ? row[column.Index].ToString() : "0";
        var hasShape = row.Count == table.Columns.Length && source.Length > 0 && target.Length > 0 && Weight.IsNumber(time);
        return IsTotal(row[0]) || IsTotal(source) || source + target + time == ""
            || (!hasShape && !Column.LooksLikeTime(time) && text.ToArray().Any(cell => cell.Count(char.IsLetter) > 2)
                && !IsId(source) && !IsId(target));

        bool IsId(string cell) => !Weight.IsNumber(cell) && cell.Length > 0 && table.Body.Any(
            other => other.Line < row.Line && (other[roles.Source.Index] == cell || other[roles.Target.Index] == cell));
    }

    private void RejectSummary()
    {
        foreach (var (line, cause) in _summary)
        {
            _first ??= (line, cause, _good + _bad);
            _bad++;
            if (file.Options.SkipBadRows)
            {
                file.BadRow(line, cause);
            }
        }

        _summary.Clear();
        if (_good + _bad > _first?.Row + RowsAwaited)
        {
            Refuse();
        }
    }

    /// <summary>Stops at the first bad row, if there was one and it is not to be skipped.</summary>
    public void Refuse()
    {
        if (_first is var (line, cause, _) && !file.Options.SkipBadRows)
        {
            file.BadRow(line, cause, othersAreGood: 4 * _good >= _bad);
        }
    }
}
