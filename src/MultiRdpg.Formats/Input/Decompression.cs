using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using ZstdSharp.Unsafe;

namespace MultiRdpg.Formats.Input;

/// <summary>Unpacks gzip, bzip2 and Zstandard, whatever the file is called.</summary>
internal static class Decompression
{
    // That of zstd --long=31, as Reddit's dumps have it. The window's memory is touched only as far as the data goes.
    private const int LongestWindowLog = 31;

    /// <summary>The bytes, of which the first few can be peeked at already.</summary>
    public static PeekableStream Open(Stream source, InputFile file)
    {
        var packed = new PeekableStream(() => source, file);
        if (Decompressor(packed.Peek(6)) is not { } decompressor)
        {
            return packed;
        }

        var unpacked = new UnpackingLimit(() => packed.BytesRead - packed.Unread.Length, file)
            .Watch(new(() => decompressor(packed), file) { Packed = packed });

        // A tar archive shows in its first block.
        unpacked.Peek(512);
        return unpacked;
    }

    public static bool IsPacked(ReadOnlySpan<byte> start) => Decompressor(start) is not null;

    // A file may be several archives in a row, as parallel compressors write them. Zstandard may start with a frame to skip.
    private static Func<Stream, Stream>? Decompressor(ReadOnlySpan<byte> start) => start switch
    {
        [0x1F, 0x8B, ..] => packed => new GZipStream(packed, CompressionMode.Decompress),
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Zstandard,
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => packed =>
            BZip2Stream.Create(packed, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true),
        _ => null,
    };

    private static ZstdSharp.DecompressionStream Zstandard(Stream packed)
    {
        var unpacked = new ZstdSharp.DecompressionStream(packed);
        unpacked.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LongestWindowLog);
        return unpacked;
    }
}
