using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Input;

/// <summary>Refuses, by their names, the formats that people have and that are not read.</summary>
internal static partial class UnreadFormats
{
    private const string Export = "export it as CSV, JSON lines or Parquet";

    /// <param name="start">A file's first bytes, once unpacked.</param>
    /// <param name="file">Its input.</param>
    public static void RefuseBinary(ReadOnlySpan<byte> start, InputFile file) => Refuse(file, start switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "this is an archive inside an archive or a folder; name it, or unpack it",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is a workbook or an Outlook message; save the sheet as CSV, or the mail as mbox",
        [(byte)'!', (byte)'B', (byte)'D', (byte)'N', ..] =>
            "Outlook's PST and OST are not read; convert it to mbox, as readpst does",
        [(byte)'O', (byte)'b', (byte)'j', 1, ..] => $"Avro is read from a topic, but not from a file; {Export}",
        [(byte)'O', (byte)'R', (byte)'C', < 0x20, ..] => $"ORC is not read; {Export}",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] => "this is Parquet, and the first file is not; read them apart",
        [0xD4, 0xC3, 0xB2, 0xA1, ..] or [0x0A, 0x0D, 0x0D, 0x0A, _, _, 0, 0, ..] =>
            "a packet capture is not read; give Zeek's conn.log of it",
        _ when start.StartsWith("ARROW1\0"u8) => $"Arrow and Feather are not read; {Export}",
        _ when start.StartsWith("SQLite format 3\0"u8) => $"an SQLite database is not read; {Export}",
        _ when Decompression.IsPacked(start) => "this is compressed twice; unpack it first",
        [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [0x04, 0x22, 0x4D, 0x18, ..]
            or [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] =>
            "this is compressed with xz, 7z, LZ4 or RAR, and not with gzip, bzip2 or Zstandard; unpack it first",
        _ => null,
    });

    /// <param name="start">A file's first text, with a question mark for each byte outside ASCII.</param>
    /// <param name="file">Its input.</param>
    public static void RefuseText(string start, InputFile file) => Refuse(file, start switch
    {
        _ when OtherGraph().IsMatch(start) => "Pajek, GML and DOT are not read; export the graph as GraphML or as an edge list",
        ['<', ..] when start.Contains("<gexf", StringComparison.Ordinal) =>
            "GEXF is not read; export the graph as GraphML, or its edges as CSV",
        _ when start.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
            "this is a Git LFS pointer; run git lfs pull",
        _ when file.Options.Rules.Extract.Count == 0 && WhatsApp().IsMatch(start) =>
            "WhatsApp's text export is not read, since it does not say whom a message answers; give rows of time, "
            + "source and target",
        _ => null,
    });

    private static void Refuse(InputFile file, string? refusal)
    {
        if (refusal is not null)
        {
            throw file.FaultInPart(refusal);
        }
    }

    [GeneratedRegex(@"^(\*Vertices|\*Network|graph[ \n]\[|digraph |strict digraph|graph \{)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherGraph();

    // "3/13/24, 10:02 AM - Ann: " on Android, and "[13.03.24, 10:02:11] Ann: " on iOS.
    [GeneratedRegex(
        @"^\?*\[?\d{1,4}[./-]\d\d?[./-]\d{1,4},? \d\d?[:.]\d\d([:.]\d\d)?[ ?]*([AaPp]\.? ?[Mm]\.?)?(\] | - )"
        + @"([^:,\t\n]{1,60}: |[^\n]*end-to-end)",
        RegexOptions.Multiline)]
    private static partial Regex WhatsApp();
}
