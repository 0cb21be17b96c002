using System.Buffers;
using MultiRdpg.Formats.Input;

namespace MultiRdpg.Formats.Json;

/// <summary>Finds a file's records: one to a line, or spread over lines, in a row or inside arrays.</summary>
internal sealed class RecordSplitter
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("\"\\{}[]"u8);

    private readonly InputFile _file;
    private readonly int _maxBytes;
    private readonly bool _byLine;
    private readonly bool _inArray;
    private bool _isArrayClosed;

    public RecordSplitter(InputFile file)
    {
        (_file, _maxBytes) = (file, file.Limits.Snapshot.MaxBytes);
        _inArray = file.Bytes.Peek(1) is [(byte)'[', ..];
        _byLine = !_inArray && file.Lines.LookAhead(FirstLineIsARecord);
        file.Lines.Take(_inArray ? 1 : 0);
    }

    /// <summary>The next record, valid until the next call, and the line where it starts.</summary>
    public bool Next(out ReadOnlySpan<byte> record, out long line) =>
        _byLine ? NextLine(out record, out line) : NextValue(out record, out line);

    /// <summary>Lets <paramref name="read"/> take records, and then goes back to where it began.</summary>
    public T LookAhead<T>(Func<T> read)
    {
        var wasClosed = _isArrayClosed;
        var result = _file.Lines.LookAhead(read);
        _isArrayClosed = wasClosed;
        return result;
    }

    // Going by lines is faster, and one bad record cannot swallow the next.
    private bool FirstLineIsARecord() => _file.Lines.Next(_maxBytes, out var line)
        && (_file.Extension is ".jsonl" or ".ndjson"
            ? line.Trim(" \t"u8).Length > 1
            : line.Count((byte)'{') <= line.Count((byte)'}'));

    private bool NextLine(out ReadOnlySpan<byte> record, out long line)
    {
        while (_file.Lines.Next(_maxBytes, out record))
        {
            record = record.Trim(" \t\x1A"u8);
            if (!record.IsEmpty && !FormatDetection.IsComment(record))
            {
                break;
            }
        }

        line = _file.Lines.Number;
        return !record.IsEmpty;
    }

    private bool NextValue(out ReadOnlySpan<byte> record, out long line)
    {
        while (_file.Bytes.Peek(1) is [var next, ..] ahead)
        {
            if (next is (byte)'#' or (byte)'/' or (byte)'`')
            {
                _file.Lines.Next(_maxBytes, out _);
            }
            else if (next is <= (byte)' ' or (byte)',' || (_inArray && next == (_isArrayClosed ? '[' : ']')))
            {
                // Files that were joined are one array after another.
                _isArrayClosed ^= next is (byte)'[' or (byte)']';
                _file.Lines.Take(Math.Max(1, ahead.Length - ahead.TrimStart(" \t\r\n"u8).Length));
            }
            else
            {
                line = _file.Lines.Number + 1;
                record = _file.Lines.Take(ValueLength());
                return true;
            }
        }

        line = _file.Lines.Number;
        record = [];
        return _inArray && !_isArrayClosed
            ? throw _file.Fault("the JSON is cut off before its closing ]; supply the whole file")
            : false;
    }

    /// <summary>The bytes up to the bracket that closes the first one. Whether they are JSON is for the parser to say.</summary>
    private int ValueLength()
    {
        var (at, depth, inString) = (0, 0, false);
        while (at <= _maxBytes && _file.Bytes.Peek(at + 1) is var ahead && ahead.Length > at)
        {
            var found = ahead[at..].IndexOfAny(Structure);
            at = found < 0 ? ahead.Length : at + found + 1;
            switch (found < 0 ? ' ' : (char)ahead[at - 1])
            {
                case '\\': at++; break;
                case '"': inString = !inString; break;
                case '{' or '[' when !inString: depth++; break;
                case '}' or ']' when !inString && --depth <= 0: return at;
            }
        }

        return at <= _maxBytes ? _file.Bytes.Unread.Length : throw _file.Fault(
            _file.Lines.Number + 1, $"the record has over {_maxBytes:N0} bytes, the limit; split the network");
    }
}
