using System.Text;
using SharpCompress.Common;
using ZstdSharp;

namespace MultiRdpg.Formats.Input;

/// <summary>A stream whose next bytes can be looked at before they are taken, also when it is a pipe.</summary>
internal sealed class PeekableStream(Func<Stream> open, InputFile file) : ForwardStream
{
    /// <summary>The most bytes that one <see cref="Fill"/> adds.</summary>
    public const int Block = 1 << 16;

    // Below the size of a large object, since a Maildir has a stream for each message.
    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(Block + (Block / 4));

    // Opened with the first read, because a decompressor may fail as it starts.
    private Stream? _source;
    private int _start;
    private int _end;
    private int? _mark;
    private bool _ended;

    /// <summary>Lets limits be checked as the bytes come.</summary>
    public event Action? AfterRead;

    /// <summary>The bytes taken from the source so far.</summary>
    public long BytesRead { get; private set; }

    /// <summary>The stream that this one unpacks, if any.</summary>
    public PeekableStream? Packed { get; init; }

    /// <summary>The bytes taken so far from the file as it is stored.</summary>
    public long StoredBytesRead => (Packed ?? this).BytesRead;

    /// <summary>Valid until the next <see cref="Fill"/>.</summary>
    public ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start, _end - _start);

    /// <summary>The share of <see cref="BytesRead"/> that is no longer unread.</summary>
    public double UsedShare => 1 - ((double)Unread.Length / Math.Max(BytesRead, 1));

    /// <summary>The bytes taken since <see cref="Mark"/>.</summary>
    public int Held => _start - (_mark ?? _start);

    /// <summary>Makes <see cref="Unread"/> longer, or gives false at the end.</summary>
    public bool Fill()
    {
        if (_ended)
        {
            return false;
        }

        MakeRoom();
        var count = ReadSource(_buffer.AsSpan(_end, Block));
        (_end, BytesRead, _ended) = (_end + count, BytesRead + count, count == 0);
        AfterRead?.Invoke();
        return count > 0;
    }

    /// <summary>At least <paramref name="count"/> bytes, unless the stream ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (Unread.Length < count && Fill())
        {
        }

        return Unread;
    }

    public ReadOnlySpan<byte> Take(int count) => _buffer.AsSpan((_start += count) - count, count);

    /// <summary>Keeps all bytes from here on, for <see cref="Rewind"/>.</summary>
    public void Mark() => _mark = _start;

    public void Rewind() => (_start, _mark) = (_mark ?? _start, null);

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(Peek(1).Length, buffer.Length);
        Take(count).CopyTo(buffer);
        return count;
    }

    private void MakeRoom()
    {
        if (_buffer.Length - _end >= Block)
        {
            return;
        }

        var dropped = _mark ?? _start;
        var kept = _buffer.AsSpan(dropped, _end - dropped);
        _buffer = kept.Length > Math.Min(_buffer.Length / 2, _buffer.Length - Block)
            ? GC.AllocateUninitializedArray<byte>(2 * _buffer.Length)
            : _buffer;
        kept.CopyTo(_buffer);
        (_start, _end, _mark) = (_start - dropped, _end - dropped, _mark - dropped);
    }

    private int ReadSource(Span<byte> room)
    {
        file.ThrowIfCancelled();
        try
        {
            return (_source ??= open()).Read(room);
        }
        catch (Exception error)
            when (error is InvalidDataException or EndOfStreamException or ZstdException or SharpCompressException)
        {
            throw file.FaultInPart("the compressed data is damaged or cut off; fetch or compress the file again");
        }
        catch (DecoderFallbackException)
        {
            throw file.FaultInPart("the bytes do not fit the encoding that was named; "
                + (file.HasByteOrderMark ? "" : "pass the right --encoding, or ") + "save as UTF-8");
        }
    }
}
