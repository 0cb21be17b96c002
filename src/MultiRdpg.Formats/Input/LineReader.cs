namespace MultiRdpg.Formats.Input;

/// <summary>Gives a file's lines as valid UTF-8, whatever ends them, and counts them.</summary>
internal sealed class LineReader(PeekableStream bytes, InputFile file)
{
    private readonly CodePageGuess _codePage = new(file);
    private bool _afterReturn;

    /// <summary>The number of the line that was read last, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>How many lines end in a text, which may start in the middle of a CRLF.</summary>
    public static int CountEnds(ReadOnlySpan<byte> text, bool afterReturn) => text.Count((byte)'\n') + text.Count((byte)'\r')
        - text.Count("\r\n"u8) - (afterReturn && text is [(byte)'\n', ..] ? 1 : 0);

    /// <summary>The next line, without its end, valid until the next call. False at the end of the file.</summary>
    public bool Next(int maxBytes, out ReadOnlySpan<byte> line)
    {
        // The line feed after a carriage return is looked for only now, so that a line from a pipe never waits for the next.
        if (_afterReturn && bytes.Peek(1) is [(byte)'\n', ..])
        {
            bytes.Take(1);
        }

        int length = 0, end;
        do
        {
            end = bytes.Unread[length..].IndexOfAny((byte)'\n', (byte)'\r');
            length = end < 0 ? bytes.Unread.Length : length + end;
        }
        while (length <= maxBytes ? end < 0 && bytes.Fill() : throw TooLong(maxBytes));

        var isLine = end >= 0 || length > 0;
        line = isLine ? _codePage.ToUtf8(bytes.Take(length), ++Number) : [];
        _afterReturn = end >= 0 && bytes.Take(1)[0] == '\r';

        // Files that were joined carry a byte-order mark where each began.
        line = line is [0xEF, 0xBB, 0xBF, .. var unmarked] ? unmarked : line;
        return isLine;
    }

    /// <summary>
    /// The next <paramref name="count"/> bytes, whatever lines they span. <see cref="Number"/> counts the whole ones.
    /// </summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        var text = bytes.Take(count);
        var line = Number + 1;
        Number += CountEnds(text, _afterReturn);
        _afterReturn = text is [.., (byte)'\r'];
        return _codePage.ToUtf8(text, line);
    }

    /// <summary>Lets <paramref name="look"/> read ahead, and then goes back.</summary>
    public T LookAhead<T>(Func<T> look)
    {
        var before = (Number, _afterReturn);
        bytes.Mark();
        var seen = look();
        bytes.Rewind();
        (Number, _afterReturn) = before;
        return seen;
    }

    private UsageException TooLong(int maxBytes) =>
        file.Fault(Number + 1, $"the line has over {maxBytes:N0} bytes, the limit; check that this is the right file");
}
