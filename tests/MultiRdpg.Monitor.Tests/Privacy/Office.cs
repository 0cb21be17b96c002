using System.Text;
using System.Text.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Privacy;

/// <summary>Hourly mail in two teams of twelve and one of two. One person starts to write to everybody, and goes on.</summary>
internal static class Office
{
    /// <summary>Part of every address, and of nothing else.</summary>
    public const string Mark = "zqx";

    public const int Hours = 30, Onset = 22;
    public const string SmallTeam = "boardroom";

    public static string Culprit => Address(0);

    public static string Table => string.Concat(Enumerable.Range(0, 26).Select(person =>
        $"{Address(person)},{(person < 12 ? "sales" : person < 24 ? "legal" : SmallTeam)}\n"));

    /// <summary>Messages that are refused, each for another reason, and each with an address.</summary>
    public static string[] Malformed =>
    [
        $$"""{"time": "2024-01-01T09:00:00Z", "source": "{{Culprit}}", "target": """,
        $$"""{"time": "2024-01-01T09:00:00Z", "source": {{Culprit}}}""",
        $$"""{"time": "2024-01-01T09:00:00Z", "{{Culprit}}": "{{Culprit}}"}""",
        $$"""{"time": "{{Culprit}}", "source": "a", "target": "b"}""",
        $$"""{"time": "2024-01-01T09:00:00Z", "source": "a", "target": "b", "weight": "{{Culprit}}"}""",
        $$"""{"time": "2024-01-01T09:00:00Z", "source": "{{Culprit}}{{new string('x', 2000)}}", "target": "b"}""",
        $$"""{"stream": "other", "time": "2024-01-01T09:00:00Z", "edges": [["{{Culprit}}"]]}""",
        Culprit,
    ];

    public static string Address(int person) => $"{Mark}{person}@example.com";

    public static IEnumerable<(int Hour, string Source, string Target)> Mails(int hours = Hours)
    {
        var random = new Random(5);
        return
            from hour in Enumerable.Range(0, hours)
            from source in Enumerable.Range(0, 26)
            from target in Enumerable.Range(source + 1, 25 - source)
            where random.NextDouble() < (source == 0 && hour >= Onset ? 1 : source / 12 == target / 12 ? 0.3 : 0.02)
            select (hour, Address(source), Address(target));
    }

    public static string[] Events() =>
    [
        .. Mails().Select(mail =>
            JsonSerializer.Serialize(new { time = TestStreams.TimeOf(mail.Hour), source = mail.Source, target = mail.Target })),
    ];

    public static Streaming.Snapshot[] Snapshots(string stream, int hours) =>
    [
        .. Mails(hours).GroupBy(mail => mail.Hour).Select(hour => new Streaming.Snapshot(
            stream, TestStreams.TimeOf(hour.Key), Graph.FromEdges(hour.Select(mail => (mail.Source, mail.Target))))),
    ];

    /// <summary>A topic's keys, values and headers as one text, with what a dead letter has in Base64 decoded.</summary>
    public static async Task<string> TextOfAsync(TopicTail topic) => string.Join(
        '\n',
        (await topic.CatchUpAsync()).Records
            .SelectMany(record => (record.Message.Headers ?? []).Select(header => header.GetValueBytes())
                .Concat([record.Message.Key, record.Message.Value, RefusedValue(record.Message.Value)]))
            .Select(bytes => Encoding.Latin1.GetString(bytes ?? [])));

    private static byte[]? RefusedValue(byte[]? record) =>
        record.AsSpan().StartsWith("{\"reason\""u8) && JsonElement.Parse(record).GetProperty("value").GetString() is { } value
            ? Convert.FromBase64String(value)
            : null;
}
