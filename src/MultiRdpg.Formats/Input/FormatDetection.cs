using System.Text;
using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Input;

/// <summary>Tells a file's format from how it starts, because a pipe has no name and names can be wrong.</summary>
internal static partial class FormatDetection
{
    private const int MaxPreamble = 1 << 20;
    private const int JsonExamined = 1 << 16;

    public static FileKind KindOf(InputFile file)
    {
        var start = Start(file.Bytes, out var preamble);
        if (start.Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter)) > 4 + (start.Length / 16))
        {
            throw file.Fault("this is not text; give an edge list, snapshot records, node-link JSON, GraphML or a matrix");
        }

        UnreadFormats.RefuseText(start, file);
        var second = start.Length > 0 ? start.AsSpan(1).TrimStart() : [];
        var kind = start switch
        {
            "" when preamble < MaxPreamble => throw file.Fault("the file is empty; check the program that wrote it"),
            ['{', ..] when second is ['"' or '\'' or '}', ..] => FileKind.Json,
            ['[', ..] when second is ['{' or '[' or ']', ..] => FileKind.Json,
            ['{' or '[', ..] when file.Extension is ".json" or ".jsonl" or ".ndjson" => FileKind.Json,
            ['<', '?' or '!', ..] => FileKind.GraphML,
            _ when StartsWith(start, "<graphml", "<html") => FileKind.GraphML,
            _ when StartsWith(start.TrimStart('%', ' '), "MatrixMarket") => FileKind.MatrixMarket,
            _ when file.Extension is ".jsonl" or ".ndjson" && file.Options is { Every: null, Columns: null } => FileKind.Json,
            _ => file.Extension == ".mtx" && file.Options.Columns is null ? FileKind.MatrixMarket : FileKind.Table,
        };
        if (kind is FileKind.Json or FileKind.GraphML)
        {
            file.Lines.Take(preamble);
        }

        return kind == FileKind.Json && AreEvents(file) ? FileKind.JsonEvents : kind;
    }

    /// <summary>Whether a line outside a table is a remark, or the fence around text copied from a chat.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line) =>
        line.StartsWith("# "u8) || line.StartsWith("//"u8) || line.StartsWith("```"u8);

    /// <summary>The first text that is neither blank nor a remark. It waits for no more of a pipe than it needs.</summary>
    private static string Start(PeekableStream bytes, out int preamble)
    {
        preamble = 0;
        while (true)
        {
            var rest = bytes.Unread[preamble..].TrimStart(" \t\r\n"u8);
            preamble = bytes.Unread.Length - rest.Length;
            if (IsComment(rest) && rest.IndexOfAny("\r\n"u8) is > 0 and var end)
            {
                preamble += end;
            }
            else if ((rest.Length >= 24 && !IsComment(rest)) || bytes.Unread.Length > MaxPreamble || !bytes.Fill())
            {
                return Encoding.ASCII.GetString(bytes.Unread.Slice(preamble, Math.Min(rest.Length, 256)));
            }
        }
    }

    /// <summary>Whether the first JSON objects have no list of edges or nodes. A snapshot shows its own at once.</summary>
    private static bool AreEvents(InputFile file)
    {
        var graphField = file.Options.Columns is null ? GraphField() : EdgesField();
        for (var more = true; ; more = file.Bytes.Fill())
        {
            var text = Encoding.Latin1.GetString(file.Bytes.Unread[..Math.Min(file.Bytes.Unread.Length, JsonExamined)]);
            if (graphField.IsMatch(text) || !more || text.Length == JsonExamined)
            {
                return !graphField.IsMatch(text) && (more ? SecondObject() : FirstObject()).IsMatch(text);
            }
        }
    }

    [GeneratedRegex("""["']edges["']\s*:|"nodes"\s*:\s*\[|"links"\s*:\s*\[\s*(\[|\{[^{}]*"source")""")]
    private static partial Regex GraphField();

    [GeneratedRegex("""["]edges"\s*:\s*\[""")]
    private static partial Regex EdgesField();

    [GeneratedRegex(@"^[\[\]\s]*\{")]
    private static partial Regex FirstObject();

    [GeneratedRegex(@"\}[\s,]*\{")]
    private static partial Regex SecondObject();

    private static bool StartsWith(string text, params string[] starts) =>
        starts.Any(start => text.StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
