using System.Text;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Input;

/// <summary>
/// Turns a file into UTF-8 where the file or the user says what it is. <see cref="CodePageGuess"/> does the rest.
/// </summary>
internal static partial class Decoding
{
    private const int Utf8 = 65001, Utf16 = 1200, Utf16BigEndian = 1201;

    // UTF-32 comes first, because its byte-order mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static PeekableStream ToUtf8(PeekableStream bytes, InputFile file)
    {
        var start = bytes.Peek(4)[..Math.Min(bytes.Unread.Length, 1024)].ToArray();
        var marked = Array.Find(Marked, encoding => start.StartsWith(encoding.Preamble));
        var page = (marked ?? file.Options.Encoding)?.CodePage ?? UnmarkedUtf16(start) ?? Declared(start) ?? Utf8;
        file.HasByteOrderMark = marked is not null;
        bytes.Take(marked?.Preamble.Length ?? 0);
        return page == Utf8 ? bytes : new(() => Encoding.CreateTranscodingStream(bytes, Strict(page), Encoding.UTF8), file);
    }

    /// <summary>The encoding with this name or number, if there is one.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name switch
            {
                "utf8" or "UTF8" or "utf-8-sig" => "utf-8",
                "utf16" or "UTF16" => "utf-16",
                "latin-1" => "latin1",
                _ => name,
            });
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Fails on invalid bytes, where the usual replacement mark would make two ids one.</summary>
    private static Encoding Strict(int page) =>
        Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    // Digits, separators and line ends leave a zero in every second byte.
    private static int? UnmarkedUtf16(byte[] start)
    {
        var zeros = Enumerable.Range(0, start.Length).Where(at => start[at] == 0);
        var (even, odd, few) = (zeros.Count(int.IsEvenInteger), zeros.Count(int.IsOddInteger), start.Length / 8);
        return odd > few + (8 * even) ? Utf16 : even > few + (8 * odd) ? Utf16BigEndian : null;
    }

    // A declaration that can be read as ASCII is not in UTF-16, whatever it claims.
    private static int? Declared(ReadOnlySpan<byte> start) =>
        start.StartsWith("<?xml"u8) && Declaration().Match(Encoding.Latin1.GetString(start)) is { Success: true } declared
        && Find(declared.Groups[1].Value)?.CodePage is not (null or Utf16 or Utf16BigEndian) and var page
            ? page
            : null;

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declaration();
}
