using System.Globalization;
using System.Security;
using System.Text;
using System.Text.Json;

namespace MultiRdpg.Monitor.Tests.Formats;

/// <summary>Makes random graphs and writes them in random forms, without any of the product's code.</summary>
internal sealed class RandomForms(int seed)
{
    private static readonly Func<DateTimeOffset, string>[] TimeForms =
    [
        time => $"{time.ToUnixTimeSeconds()}",
        time => $"{time.ToUnixTimeMilliseconds()}",
        time => $"{time:yyyy-MM-ddTHH:mm:ssZ}",
        time => $"{time.ToOffset(TimeSpan.FromHours(-9.5)):yyyy-MM-dd HH:mm:sszzz}",
        time => $"{time:R}",
        time => $"{time:MMMM d, yyyy h:mm tt}",
        time => $"{time:dd.MM.yyyy HH:mm}",
        time => $"{time:M/d/yyyy H:mm:ss}",
    ];

    private readonly Random _random = new(seed);

    /// <summary>Past the 12th, so that the dates settle their order.</summary>
    public static DateTimeOffset Start { get; } = new(2021, 3, 27, 0, 0, 0, TimeSpan.Zero);

    public string[] Ids()
    {
        var form = Pick("{0}", "{0:000}", "n{0}", "Zoë {0}", "Lee, {0}", "a\"{0};b", "10.0.0.{0}", "u{0}@x.org", "张{0}|<&>");
        var first = Pick(0, 1, 100);
        return [.. Enumerable.Range(first, _random.Next(5, 30))
            .Select(node => string.Format(CultureInfo.InvariantCulture, form, node))];
    }

    /// <summary>Rows in no order. The first shares a node with the second, or it could be a header.</summary>
    public (string Source, string Target, DateTimeOffset Time)[] Rows(string[] ids) =>
    [
        (ids[0], ids[1], Start),
        .. Enumerable.Range(0, _random.Next(8, 80))
            .Select(row => (row == 0 ? ids[1] : Pick(ids), Pick(ids), Start.AddMinutes(_random.Next(10 * 24 * 60)))),
    ];

    public byte[] EdgeList((string Source, string Target, DateTimeOffset Time)[] rows, bool timed)
    {
        var (header, time) = (Pick(true, false), Pick(TimeForms));
        var ends = Pick(("source", "target"), ("SRC", "DST"), ("From", "To"), ("sender_id", "receiver_id"), ("i", "j"));
        (string Name, Func<int, string> Cell) when = (Pick("time", "Timestamp", "t", "date"), row => time(rows[row].Time));
        (string Name, Func<int, string> Cell)[] columns =
            [(ends.Item1, row => rows[row].Source), (ends.Item2, row => rows[row].Target)];
        columns = Pick(true, false) ? [.. columns, ("weight", _ => Pick("1", "2.5", "0,5"))] : columns;
        columns = !timed ? columns : Pick(true, false) ? [.. columns, when] : [when, .. columns];
        if (header)
        {
            columns = [.. columns, ("note", _ => Pick("ok", "two\nlines", "a, b; c"))];
            _random.Shuffle(columns);
        }

        var body = rows.Select((_, row) => Array.ConvertAll(columns, column => column.Cell(row)));
        return Table(header ? body.Prepend(Array.ConvertAll(columns, column => column.Name)) : body, mayHaveTitle: header);
    }

    public byte[] WholeGraph(string[] ids, (string Source, string Target)[] edges) => _random.Next(3) switch
    {
        0 => Table(ids.Select(row => ids.Select(column => edges.Contains((row, column)) ? "1" : "0").Prepend(row).ToArray())
            .Prepend(["node", .. ids]), false),
        1 => Encode(JsonSerializer.Serialize(
            new Dictionary<string, object>
            {
                ["nodes"] = ids.Select(id => new { id }),
                [Pick("links", "edges")] = edges.Select(edge => new { source = edge.Source, target = edge.Target }),
            }).Replace("},", Pick("},", "},\n"), StringComparison.Ordinal)),
        _ => Encode(
            $"<graphml>\n<graph>\n{string.Concat(ids.Select(id => $"<node id='{SecurityElement.Escape(id)}'/>\n"))}"
            + string.Concat(edges.Select(
                edge => $"<edge source='{SecurityElement.Escape(edge.Source)}' target='{SecurityElement.Escape(edge.Target)}'/>"))
            + "</graph></graphml>"),
    };

    public byte[] MatrixMarket(int size, (string Source, string Target)[] edges) => Encode(
        $"%%MatrixMarket matrix coordinate real general\n{size} {size} {edges.Length}\n"
        + string.Concat(edges.Select(edge => $"{edge.Source} {edge.Target} {Pick("1", "-2.5e-3")}\n")));

    private byte[] Table(IEnumerable<string[]> rows, bool mayHaveTitle)
    {
        var separator = Pick(",", ", ", ";", "\t", " ", "   ");
        var quoteAll = _random.Next(4) == 0;
        var lines = rows.Select(
            row => string.Join(separator, row.Select(Quote)) + Pick("\n", "\n", "\n", "\n", "\n\n", "\n# a remark, really\n"));
        return Encode((mayHaveTitle ? Pick("", "Our network\n\n") : "") + string.Concat(lines));

        string Quote(string cell) => quoteAll || cell.AsSpan().ContainsAny(separator[0], '"', '\n')
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }

    private byte[] Encode(string text)
    {
        var encoding = Pick(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text.ReplaceLineEndings(Pick("\n", "\r\n", "\r")))];
        return _random.Next(4) == 0 ? Saved.Gzip(bytes) : bytes;
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
