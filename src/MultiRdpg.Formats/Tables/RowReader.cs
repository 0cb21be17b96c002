using System.Text;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>
/// Splits lines into trimmed cells, and passes over blank rows. CSV libraries do not split on runs of spaces, and cannot
/// leave the choice between a comment and a hashtag to their caller.
/// </summary>
/// <param name="file">The file, at the start of a line.</param>
/// <param name="separator">A space stands for runs of spaces and tabs.</param>
/// <param name="isTrial">Whether the separator may be wrong. An unclosed quote then ends the rows, and is no error.</param>
internal sealed class RowReader(InputFile file, char separator, bool isTrial = false) : IRows
{
    private readonly List<(int Start, int Length)> _cells = [];
    private char[] _text = new char[256];
    private int _length;

    // A quote opened, took in further lines, and never closed properly. Nothing can be read after that.
    private bool _hasUnclosedQuote;

    public long Line { get; private set; }

    public int Count => _cells.Count;

    public int Filled { get; private set; }

    /// <summary>The row's first character, if it is one that starts comments.</summary>
    public char? Marker { get; private set; }

    public bool StartsQuoted { get; private set; }

    /// <summary>Whether a cell without quotes around it has one inside.</summary>
    public bool HasStrayQuote { get; private set; }

    public ReadOnlySpan<char> this[int cell] => cell < _cells.Count ? _text.AsSpan(_cells[cell].Start, _cells[cell].Length) : [];

    public bool NextFrom(long line)
    {
        while (file.Lines.Number < line - 1 && file.Lines.Next(file.Limits.MaxRowBytes, out _))
        {
        }

        while (!_hasUnclosedQuote && file.Bytes.Held <= 2 * file.Limits.MaxRowBytes && ReadLine(at: 0))
        {
            Line = file.Lines.Number;
            Split();
            if (Filled > 0 && !_hasUnclosedQuote)
            {
                return true;
            }
        }

        return _hasUnclosedQuote && !isTrial
            ? throw file.Fault(Line, "a quote opens here and is not closed; close it, and write a quote inside a value as two")
            : false;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    // Fixed-width exports pad with NUL, and DOS ends a file with Ctrl+Z.
    private static bool IsBlank(char letter) =>
        letter <= ' ' ? letter is not '\e' : letter >= '\u0085' && char.IsWhiteSpace(letter);

    private bool IsSeparator(char letter) => letter == separator || (separator == ' ' && letter == '\t');

    private bool ReadLine(int at)
    {
        if (!file.Lines.Next(file.Limits.MaxRowBytes, out var line))
        {
            return false;
        }

        if (_text.Length <= at + line.Length)
        {
            Array.Resize(ref _text, 2 * (at + line.Length));
        }

        _length = at + Encoding.UTF8.GetChars(line, _text.AsSpan(at));
        return true;
    }

    private void Split()
    {
        _cells.Clear();
        (Filled, HasStrayQuote) = (0, false);
        var at = SkipBlanks(0);
        var start = _text.AsSpan(at, _length - at);
        Marker = start is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] or ['-' or '+', '-', '-', '-', ..]
            ? start[0]
            : null;
        StartsQuoted = start is ['"', ..];
        for (; at <= _length && !(separator == ' ' && EndsSpacedRow(at)); at = SkipBlanks(at + 1))
        {
            at = (at < _length && _text[at] == '"' ? TakeQuoted(at) : null) ?? TakePlain(at);
        }

        Marker = Marker is null || Cell.IsSpreadsheetError(this[0]) ? null : Marker;
    }

    private bool EndsSpacedRow(int at) =>
        at == _length || (Count >= 2 && _text.AsSpan(at, _length - at) is ['#'] or ['#', ' ', ..]);

    private int SkipBlanks(int at)
    {
        while (at < _length && IsBlank(_text[at]) && (separator == ' ' || _text[at] != separator))
        {
            at++;
        }

        return at;
    }

    private int TakePlain(int start)
    {
        // networkx writes an edge's attributes as a dictionary, separators and all.
        var end = Count >= 2 && _text.AsSpan(start.._length) is ['{', '\'', .., '}'] ? _length : start;
        while (true)
        {
            var found = _text.AsSpan(end, _length - end).IndexOfAny(separator, separator == ' ' ? '\t' : separator, '"');
            end = found < 0 ? _length : end + found;
            if (found < 0 || _text[end] != '"')
            {
                break;
            }

            (HasStrayQuote, end) = (true, end + 1);
        }

        AddCell(start, end);
        return end;
    }

    /// <summary>Where the cell ends, or null if the quote is only part of the value, as in <c>"Big" Al</c>.</summary>
    private int? TakeQuoted(int opening)
    {
        var (lineLength, closing) = (_length, opening + 1);
        while (closing == _length ? Continue() : _text[closing] != '"' || (closing + 1 < _length && _text[closing + 1] == '"'))
        {
            closing += _text[closing] == '"' ? 2 : 1;
        }

        var end = separator == ' ' ? closing + 1 : SkipBlanks(closing + 1);
        if (closing == _length || (end < _length && !IsSeparator(_text[end])))
        {
            _hasUnclosedQuote = Marker is null && (closing == _length || _length > lineLength);
            return _hasUnclosedQuote ? _length : null;
        }

        var written = opening;
        for (var at = opening + 1; at < closing; at += _text[at] == '"' ? 2 : 1)
        {
            _text[written++] = _text[at];
        }

        AddCell(opening, written);
        return end;
    }

    private bool Continue()
    {
        var seam = _length;
        if (Marker is not null || _length > file.Limits.MaxRowBytes || !ReadLine(seam + 1))
        {
            return false;
        }

        _text[seam] = '\n';
        return true;
    }

    private void AddCell(int start, int end)
    {
        while (start < end && IsBlank(_text[start]))
        {
            start++;
        }

        while (start < end && IsBlank(_text[end - 1]))
        {
            end--;
        }

        _cells.Add((start, end - start));
        Filled = end > start ? _cells.Count : Filled;
    }
}
