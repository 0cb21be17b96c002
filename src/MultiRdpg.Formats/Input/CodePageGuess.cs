using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace MultiRdpg.Formats.Input;

/// <summary>
/// Deals with text that is not UTF-8 and does not say what it is. Lone accents among Latin letters are taken for
/// Windows-1252. Whole words of other bytes could be any of several scripts, so the user is asked.
/// </summary>
internal sealed partial class CodePageGuess(InputFile file)
{
    private static readonly string[] Likely = ["windows-1251", "windows-1250", "gbk", "shift_jis", "cp949", "windows-1252"];

    private bool _noted;

    public ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> text, long line) => Utf8.IsValid(text) ? text : Recode(text, line);

    private byte[] Recode(ReadOnlySpan<byte> text, long line)
    {
        var western = Decoding.Find("windows-1252")!;
        var converted = new ArrayBufferWriter<byte>(text.Length + 16);
        for (int at = 0, length; at < text.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(text[at..], out _, out length) == OperationStatus.Done)
            {
                converted.Write(text.Slice(at, length));
                continue;
            }

            length = 1;
            var word = WordAt(text, at);
            if (file.Options.Encoding is not null || OtherScript().IsMatch(Encoding.Latin1.GetString(word)))
            {
                throw file.Fault(line + text[..at].Count((byte)'\n'), "the text is not UTF-8; save it as UTF-8"
                    + (file.HasByteOrderMark ? "" : $", or pass its code page as --encoding: {Readings(word)}"));
            }

            if (!_noted)
            {
                _noted = true;
                file.Note(
                    $"line {line + text[..at].Count((byte)'\n')} is not UTF-8, and is read as windows-1252: "
                    + $"{Excerpt.Of(western.GetString(word))}; if that is wrong, "
                    + (file.HasByteOrderMark ? "save it as UTF-8" : "pass --encoding"));
            }

            converted.Write(Encoding.UTF8.GetBytes(western.GetString(text.Slice(at, 1))));
        }

        return converted.WrittenSpan.ToArray();
    }

    /// <summary>Up to 24 bytes of the word around a place. Letters, and the second bytes of wide ones, start at @.</summary>
    private static byte[] WordAt(ReadOnlySpan<byte> text, int at)
    {
        var before = text[Math.Max(0, at - 12)..at];
        var rest = text[(at - before.Length + before.LastIndexOfAnyInRange((byte)0, (byte)'@') + 1)..];
        return [.. rest[..Math.Min(rest.Length, 24)].ToArray().TakeWhile(letter => letter >= '@')];
    }

    // Windows-1252 also leaves five bytes unused, and Shift JIS is full of them.
    [GeneratedRegex(@"[\x80-\xFF]{3}|[\x81\x8D\x8F\x90\x9D]")]
    private static partial Regex OtherScript();

    private static string Readings(byte[] word) =>
        string.Join(", ", Likely.Select(name => $"{name} gives {Excerpt.Of(Decoding.Find(name)!.GetString(word))}"));
}
