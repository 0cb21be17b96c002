using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Input;

/// <summary>Makes one text in UTF-8 of an input's files, each of which has its own encoding.</summary>
internal static class JoinedText
{
    /// <summary>One file's text. Mail becomes JSON lines.</summary>
    public static PeekableStream Of(FilePart part, InputFile file)
    {
        UnreadFormats.RefuseBinary(part.Bytes.Unread, file);
        if (Mailbox.Starts(part.Bytes))
        {
            return new(() => new ChunkStream(Mailbox.AsJsonLines(part.Bytes, file)), file);
        }

        // Twitter's archive is JSON after an assignment.
        var text = Decoding.ToUtf8(part.Bytes, file);
        var start = text.Peek(4);
        text.Take(start.StartsWith("window.YTD."u8) ? Math.Max(0, start.IndexOf((byte)'[')) : 0);
        return text;
    }

    /// <summary>The text of the current part and of all after it. Each starts on a new line.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Chunks(IEnumerator<FilePart> parts, bool areMail, InputFile file)
    {
        var (buffer, lines, notMail) = (new byte[PeekableStream.Block], 0L, 0);
        do
        {
            if (Mailbox.Starts(parts.Current.Bytes) != areMail)
            {
                notMail += areMail ? 1 : throw file.FaultInPart("this is mail, and the first file is not; read them apart");
                continue;
            }

            file.Parts.Add(parts.Current.Name, lines + 1);
            var (text, last) = (Of(parts.Current, file), (byte)'\n');
            while (text.Read(buffer) is > 0 and var count)
            {
                lines += LineReader.CountEnds(buffer.AsSpan(0, count), afterReturn: last == '\r');
                last = buffer[count - 1];
                yield return buffer.AsMemory(0, count);
            }

            lines += last is (byte)'\n' or (byte)'\r' ? 0 : 1;
            yield return last == '\n' ? default : "\n"u8.ToArray();
        }
        while (parts.MoveNext());

        file.Note($"read {Readable.Count(file.Parts.Count, "file")} as one"
            + (notMail > 0 ? $", and left out {notMail:N0} that {(notMail == 1 ? "is" : "are")} not mail" : ""));
    }
}
