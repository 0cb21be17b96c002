using System.IO.Compression;
using System.Text;

namespace MultiRdpg.Monitor.Tests.Formats.Recipes;

/// <summary>Writes contacts as each platform would, among records that are no contact.</summary>
internal static class Platforms
{
    /// <summary>The messages of the platforms that have a stream. Null for the others.</summary>
    public static string[]? Events(string file, Contact[] contacts) =>
        (Func<Contact, string[]>?)(file switch
        {
            "tweets.jsonl" => Twitter,
            "jetstream.jsonl" => Jetstream,
            "spans.json" => contact => [List(Zipkin(contact))],
            "changes.jsonl" => Debezium,
            _ => null,
        }) is { } spell ? [.. contacts.SelectMany(spell)] : null;

    public static void Write(string path, Contact[] contacts)
    {
        var days = contacts.Chunk(4).ToArray();
        switch (Path.GetFileName(path))
        {
            case "slack.zip":
                using (var zip = ZipFile.Open(path, ZipArchiveMode.Create))
                {
                    Add(zip, "users.json", """[{"id": "U0", "name": "ann", "real_name": "Ann", "updated": 1700000000}]""");
                    Add(zip, "general/picture.png", "not a picture");
                    Array.ForEach(days, day => Add(zip, $"general/{day[0].Time:yyyy-MM-dd}.json", List(day.SelectMany(Slack))));
                }

                break;
            case "mail.mbox":
                File.WriteAllText(path, string.Concat(contacts.Select(Mail)));
                break;
            case "trace.csv":
                File.WriteAllLines(
                    path, contacts.Select(Exchange).Prepend(
                        "origin_timestamp_utc,sender_address,recipient_status,message_subject"),
                    Encoding.Unicode);
                break;
            case "result.json":
                File.WriteAllText(path, $$"""{"name": "Team", "id": 7, "messages": {{List(contacts.SelectMany(Telegram))}} }""");
                break;
            case "":
                Directory.CreateDirectory(path);
                Array.ForEach(days, day => File.WriteAllText(
                    Path.Combine(path, $"channel [{day[0].Number}].json"),
                    $$"""{"exportedAt": "2024-04-01T00:00:00Z", "messages": {{List(day.Select(Discord))}} }"""));
                break;
            case "RS_2024-03.zst" or "RC_2024-03.zst":
                using (var zstd = new ZstdSharp.Compressor())
                {
                    var lines = contacts.SelectMany(Reddit).Where(line => line.Contains("parent_id") == path.Contains("RC_2024"));
                    File.WriteAllBytes(path, zstd.Wrap(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
                }

                break;
            case "spans.json":
                File.WriteAllText(path, List(Events("spans.json", contacts)!));
                break;
            case var stream:
                File.WriteAllLines(path, Events(stream, contacts)!);
                break;
        }
    }

    private static string List(IEnumerable<string> items) => $"[\n  {string.Join(",\n  ", items)}\n]";

    private static void Add(ZipArchive zip, string name, string text)
    {
        using var entry = zip.CreateEntry(name).Open();
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    private static string[] Slack(Contact c) => c.Number % 2 == 0
        ?
        [
            $$"""{"type": "message", "user": "U{{c.From}}", "ts": "{{c.Seconds}}.000100", "text": "ask <@U{{c.To}}|someone>"}""",
            $$"""{"type": "message", "subtype": "bot_message", "ts": "{{c.Seconds}}.000200", "text": "<@U{{c.To}}> it failed"}""",
        ]
        :
        [
            $$"""{"type": "message", "user": "U{{c.To}}", "ts": "{{c.Seconds}}.000100", "thread_ts": "{{c.Seconds}}.000100", "text": "?"}""",
            $$"""{"type": "message", "user": "U{{c.From}}", "ts": "{{c.Seconds}}.000200", "thread_ts": "{{c.Seconds}}.000100", "text": "!"}""",
        ];

    private static string Mail(Contact c) =>
        $"From p{c.From}@example.org Mon Mar  4 00:00:00 2024\nFrom: =?utf-8?q?Zo=C3=AB?= <P{c.From}@example.org>\n"
        + $"{(c.Number % 3) switch { 0 => "To", 1 => "Cc", _ => "Bcc" }}: \"Lee, Ann\"\n <p{c.To}@example.org>\n"
        + $"Date: {c.Time:r}\n\nFrom now on, write\nTo: nobody@example.org\n\n";

    private static string Exchange(Contact c) =>
        $"{c.Iso},p{c.From}@example.org,\"p{c.To}@example.org##Receive, "
        + $"Deliver;p{c.To}@example.org##Resolve\",\"Re: #{c.Number}\"";

    private static string[] Telegram(Contact c) =>
    [
        $$"""{"id": {{c.Number}}1, "type": "message", "date_unixtime": "{{c.Seconds}}", "from_id": "user{{c.To}}", "text": ["a", {"type": "bold"}]}""",
        $$"""{"id": {{c.Number}}2, "type": "message", "date_unixtime": "{{c.Seconds}}", "from_id": "user{{c.From}}", "reply_to_message_id": {{c.Number}}1}""",
        $$"""{"id": {{c.Number}}3, "type": "service", "date_unixtime": "{{c.Seconds}}", "actor_id": "user1"}""",
    ];

    private static string Discord(Contact c) =>
        $$"""{"timestamp": "{{c.Iso}}", "author": {"id": "{{c.From}}", "roles": [{"id": "r"}]}, "mentions": [{"id": "{{c.To}}"}]}""";

    private static string[] Reddit(Contact c) =>
    [
        $$"""{"name": "t3_{{c.Number}}", "author": "u{{c.To}}", "created_utc": {{c.Seconds}} }""",
        $$"""{"name": "t1_{{c.Number}}", "author": "u{{c.From}}", "created_utc": "{{c.Seconds}}", "parent_id": "t3_{{c.Number}}"}""",
        $$"""{"name": "t1_x{{c.Number}}", "author": "[deleted]", "created_utc": {{c.Seconds}}, "parent_id": "t1_{{c.Number}}"}""",
    ];

    private static string[] Twitter(Contact c) =>
    [
        $$"""{"data": {"created_at": "{{c.Iso}}", "author_id": "9{{c.From}}", "text": "hello"} }""",
        $$"""{"data": {"created_at": "{{c.Iso}}", "author_id": "9{{c.From}}", "entities": {"mentions": [{"id": "9{{c.To}}"}]}"""
            + (c.Number % 2 == 0 ? "}}" : $$""", "in_reply_to_user_id": "9{{c.To}}"} }"""),
    ];

    private static string[] Jetstream(Contact c) =>
    [
        $$"""{"did": "did:plc:a{{c.To}}", "time_us": {{c.Seconds}}000000, "kind": "identity", "identity": {"handle": "a.example"} }""",
        $$"""{"did": "did:plc:a{{c.From}}", "time_us": {{c.Seconds}}000000, "kind": "commit", "commit": """ + (c.Number % 2 == 0
            ? $$"""{"collection": "app.bsky.feed.like", "record": {"subject": {"uri": "at://did:plc:a{{c.To}}/app.bsky.feed.post/3k"} } } }"""
            : $$"""{"collection": "app.bsky.feed.post", "record": {"reply": {"parent": {"uri": "at://did:plc:a{{c.To}}/p/3k"} } } } }"""),
    ];

    private static string[] Zipkin(Contact c) => [Span(c, "CLIENT", c.From, c.To), Span(c, "SERVER", c.To, 99)];

    private static string Span(Contact c, string kind, int local, int remote) =>
        $$"""{"traceId": "t{{c.Number}}", "id": "{{kind}}{{c.Number}}", "kind": "{{kind}}", "timestamp": {{c.Seconds}}000000, """
        + $$""" "localEndpoint": {"serviceName": "s{{local}}"}, "remoteEndpoint": {"serviceName": "s{{remote}}"} }""";

    private static string[] Debezium(Contact c) =>
    [
        $$"""{"schema": {"fields": [{"field": "after"}]}, "payload": {"op": "c", "source": {"ts_ms": {{c.Seconds}}000}, """
            + $$""" "before": null, "after": {"sender_id": {{c.From}}, "recipient_id": {{c.To}} } } }""",
        $$"""{"payload": {"op": "d", "source": {"ts_ms": {{c.Seconds}}000}, "before": {"sender_id": 1}, "after": null} }""",
    ];
}
