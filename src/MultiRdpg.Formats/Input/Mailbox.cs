using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using MimeKit;
using MimeKit.Utils;

namespace MultiRdpg.Formats.Input;

/// <summary>
/// Turns an mbox, or one message, into JSON events whose fields are the headers in lower case. Each stands on the line where
/// its message starts. Bodies are passed over.
/// </summary>
internal static partial class Mailbox
{
    private const int Examined = 1 << 16;

    private static readonly string[] Usual = ["date", "from", "to", "cc", "bcc", "message-id", "in-reply-to"];
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>
    /// Whether the bytes start with the headers of a mail. Only a start like theirs makes a pipe wait for more.
    /// </summary>
    public static bool Starts(PeekableStream bytes) =>
        FirstLine().IsMatch(Latin1(bytes.Peek(4), 100)) && Headers().IsMatch(Latin1(bytes.Peek(Examined), Examined));

    /// <summary>Fills the roles that the user left open. A list's archive has no recipients, but says who answers whom.</summary>
    public static ColumnChoice Columns(ColumnChoice? given, PeekableStream events, InputFile file)
    {
        var first = events.Peek(16 * Examined);
        var hasRecipients = first.IndexOf("\"to\":[\""u8) >= 0 || first.IndexOf("\"cc\":[\""u8) >= 0;
        var choice = (given ?? new()) with { Time = given?.Time ?? "date", Source = given?.Source ?? "from" };
        if (choice is not { Target: null, Parent: null })
        {
            return choice;
        }

        if (hasRecipients && 2 * first.Count("\"list-id\":"u8) > first.Count("{\"date\":"u8))
        {
            file.Note("most of this mail went to a list; to see who answers whom, "
                + $"pass {file.ColumnsWith("id=message-id,parent=in-reply-to")}");
        }

        return hasRecipients ? choice with { Target = "to+cc+bcc" } : choice with { Id = "message-id", Parent = "in-reply-to" };
    }

    public static IEnumerable<ReadOnlyMemory<byte>> AsJsonLines(PeekableStream bytes, InputFile file)
    {
        var isMbox = bytes.Unread.StartsWith("From "u8);
        var (headers, json) = (new MemoryStream(), new ArrayBufferWriter<byte>());
        while (bytes.Peek(1).Length > 0)
        {
            // The line that starts a message has a date too, which stands in for a missing or broken one.
            var lines = isMbox ? 1 : 0;
            var envelope = isMbox ? Envelope().Match(Latin1(bytes.Peek(1000), 1000)).Groups["date"].Value : "";
            TakeLine(bytes, into: null, skip: !isMbox);
            for (headers.SetLength(0); bytes.Peek(2) is not ([] or [(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..]); lines++)
            {
                TakeLine(bytes, headers.Length < file.Limits.MaxRowBytes ? headers : null);
            }

            for (; bytes.Peek(5).Length > 0 && !(isMbox && StartsMessage(bytes)); lines++)
            {
                TakeLine(bytes, into: null);
            }

            json.ResetWrittenCount();
            Write(json, headers, envelope);
            json.GetSpan(lines + 1)[..Math.Max(1, lines)].Fill((byte)'\n');
            json.Advance(Math.Max(1, lines));
            yield return json.WrittenMemory;
        }
    }

    // Not every program escapes the lines of a body that start with "From ".
    private static bool StartsMessage(PeekableStream bytes) =>
        bytes.Unread.StartsWith("From "u8) && Envelope().IsMatch(Latin1(bytes.Peek(1000), 1000));

    private static void TakeLine(PeekableStream bytes, MemoryStream? into, bool skip = false)
    {
        for (var end = -1; !skip && end < 0 && bytes.Peek(1).Length > 0;)
        {
            end = bytes.Unread.IndexOf((byte)'\n');
            var piece = bytes.Take(end < 0 ? bytes.Unread.Length : end + 1);
            into?.Write(into.Length < 1 << 24 ? piece : []);
        }
    }

    private static void Write(ArrayBufferWriter<byte> output, MemoryStream text, string envelopeDate)
    {
        var headers = Parse(text).ToLookup(header => header.Field.ToLowerInvariant());
        using var json = new Utf8JsonWriter(output, Options);
        json.WriteStartObject();
        var date = headers["date"].Select(header => header.Value).Append(envelopeDate).ToList();
        json.WriteString("date", date.Select(Time).FirstOrDefault(time => time is not null) ?? date[0]);
        foreach (var name in (string[])["from", "to", "cc", "bcc"])
        {
            json.WriteStartArray(name);
            foreach (var address in headers[name].SelectMany(Addresses).Distinct())
            {
                json.WriteStringValue(address);
            }

            json.WriteEndArray();
        }

        json.WriteString("message-id", Ids(headers["message-id"]).FirstOrDefault());
        json.WriteString(
            "in-reply-to", Ids(headers["in-reply-to"]).FirstOrDefault() ?? Ids(headers["references"]).LastOrDefault());
        foreach (var other in headers.ExceptBy(Usual, header => header.Key))
        {
            json.WriteString(other.Key, other.First().Value);
        }

        json.WriteEndObject();
    }

    private static HeaderList Parse(MemoryStream text)
    {
        try
        {
            text.Write("\n\n"u8);
            text.Position = 0;
            return HeaderList.Load(text);
        }
        catch (FormatException)
        {
            return [];
        }
    }

    private static string? Time(string text) => DateUtils.TryParse(text, out var time) ? $"{time:O}" : null;

    private static IEnumerable<string> Ids(IEnumerable<Header> headers) =>
        headers.SelectMany(header => MimeUtils.EnumerateReferences(header.Value).DefaultIfEmpty(header.Value.Trim()));

    // Mailman's archives write "ann at example.org (Ann Lee)".
    private static IEnumerable<string> Addresses(Header header) =>
        (Obscured().Match(header.Value) is { Success: true } hidden ? [$"{hidden.Groups[1]}@{hidden.Groups[2]}"]
            : InternetAddressList.TryParse(header.RawValue, out var list) ? list.Mailboxes.Select(mailbox => mailbox.Address)
            : AnyAddress().Matches(header.Value).Select(address => address.Value))
        .Select(address => address.ToLowerInvariant());

    private static string Latin1(ReadOnlySpan<byte> bytes, int most) =>
        Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, most)]);

    [GeneratedRegex(@"^(From |[A-Za-z][A-Za-z0-9-]*:\s)")]
    private static partial Regex FirstLine();

    // Only headers come before From, and one of them or of those after is the date or an id.
    [GeneratedRegex(
        @"^(From [^\n]*\n)?(?=(?:[^\r\n][^\n]*\n)*?(?i:date|message-id|to):)"
        + @"(?:[!-9;-~]+:[^\n]*\n(?:[ \t][^\n]*\n)*)*?(?i:from):")]
    private static partial Regex Headers();

    // With a date in the usual form and then a header, or else with two lines of headers.
    [GeneratedRegex(
        @"^From (?:[^\n]*?(?<date>[A-Z][a-z]{2} [A-Z][a-z]{2} +\d\d? \d\d:[^\r\n]*)\r?\n[!-9;-~]+:"
        + @"|[^\n]*\n[A-Z][\w-]+: [^\n]*\n(?:[A-Z][\w-]+: |[ \t]))")]
    private static partial Regex Envelope();

    [GeneratedRegex(@"^\s*([^\s@<>""]+) at ([^\s@<>]+\.[^\s@<>]+)\s*(\(.*\))?\s*$")]
    private static partial Regex Obscured();

    [GeneratedRegex(@"[^\s<>,;:""()@]+@[^\s<>,;:""()@]+", RegexOptions.NonBacktracking)]
    private static partial Regex AnyAddress();
}
