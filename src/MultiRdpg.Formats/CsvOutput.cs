using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats;

/// <summary>Writes CSV in which numbers are numbers, and text stays text when a spreadsheet opens it.</summary>
internal static partial class CsvOutput
{
    /// <summary>Writes a file. A cell is a string, a number, or null for an empty one.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter();
        Write(text, header, rows);

        // Without a byte-order mark Excel garbles what is not ASCII; with a needless one, other readers garble the header.
        var csv = text.ToString();
        File.WriteAllText(path, csv, new UTF8Encoding(encoderShouldEmitUTF8Identifier: !Ascii.IsValid(csv)));
    }

    public static void Write(TextWriter output, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        foreach (var row in rows.Prepend(header))
        {
            output.Write(string.Join(',', row.Select(Cell)));
            output.Write('\n');
        }
    }

    private static string? Cell(object? value) =>
        value is string text ? Text(text) : Convert.ToString(value, CultureInfo.InvariantCulture);

    private static string Text(string text)
    {
        text = PlainText.Escape(text);

        // Quotes do not stop a spreadsheet from running a formula; a leading apostrophe does.
        var safe = Formula().IsMatch(text) ? "'" + text : text;
        return NeedsQuotes().IsMatch(safe) ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    [GeneratedRegex(@"^(?!-[0-9]+\z)\s*[=+\-@＝＋－＠]")]
    private static partial Regex Formula();

    [GeneratedRegex(@"[,;""]|^[\s#%]|\s\z")]
    private static partial Regex NeedsQuotes();
}
