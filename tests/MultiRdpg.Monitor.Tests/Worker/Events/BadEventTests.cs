using System.Text;
using System.Text.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

public sealed class BadEventTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly EventsKafka _events = new();

    [Fact]
    public async Task Worker_BadEventsInABackfill_GivesOneDeadLetterEachAndNeitherChangesAResultNorPages()
    {
        var crowd = string.Join(',', Enumerable.Range(0, 3400));
        (string Reason, string Json)[] bad =
        [
            ("bad-json", """{"time": "2024-03-01T20:00:00Z", "source": "a", "target": """),
            ("missing-field", """{"time": "2024-03-01T20:00:00Z", "target": "a"}"""),
            ("bad-time", """{"time": "03/01/2024", "source": "a", "target": "b"}"""),
            ("bad-field", """{"time": "2024-03-01T20:00:00Z", "source": "a", "target": "b", "weight": "heavy"}"""),
            ("bad-field", """{"time": "2024-03-01T20:00:00Z", "source": "a", "target": "b", "weight": -1}"""),
            ("late", """{"time": "2024-03-01T03:00:00Z", "source": "a", "target": "b"}"""),
            ("too-large", $$"""{"time": "2024-03-01T20:00:00Z", "source": [{{crowd}}], "target": [{{crowd}}]}"""),
            ("future-time", $$"""{"time": "{{DateTimeOffset.UtcNow.AddYears(1):O}}", "source": "a", "target": "b"}"""),
        ];
        var random = new Random(3);
        var good = Enumerable.Range(0, 56 * 120).Where(step => step / 120 is < 44 or > 52).Select(step =>
            Json(Start.AddSeconds(30 * step), random.Next(12), random.Next(12))).ToList();
        for (var partition = 0; partition < EventsKafka.Partitions; partition++)
        {
            var own = good.Where((_, index) => index % 4 == partition).ToList();
            await _events.SendAsync(
                partition, partition == 1 ? [.. own[..600], .. bad.Select(message => message.Json), .. own[600..]] : own);
        }

        await _events.SendAsync(2, [null, """{"time": "2024-03-03T07:59:00Z", "source": "a", "target": []}"""u8.ToArray()]);
        string[] options = ["--every", "1h", "--weighted", "--permutations", "0"];
        using var worker = await _events.StartWorkerAsync(options);
        var expected = await EventsKafka.ReplayAsync(good, [.. options, "--to", $"{Start.AddHours(55):O}"]);
        await _events.Kafka.ExpectResultsAsync(expected, () => worker.Log);

        Assert.Equal(
            bad.Select((message, index) => ((string?)message.Reason, (string?)EventsKafka.Topic, 1, 600 + index)),
            (await _events.DeadLettersAsync()).Select(letter => (
                letter.GetProperty("reason").GetString(), letter.GetProperty("topic").GetString(),
                letter.GetProperty("partition").GetInt32(), letter.GetProperty("offset").GetInt32()))
                    .OrderBy(letter => letter.Item4));
        var metrics =
            await worker.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("snapshots_total{stream=\"calls\"}") == 55
            && metrics.Where(series => series.Key.StartsWith("events_total", StringComparison.Ordinal))
                .Sum(series => series.Value) == good.Count);
        Assert.Contains(expected, result => result.Contains("\"status\":\"change\"", StringComparison.Ordinal));
        Assert.Equal((1, 0), (metrics["rejected_total{reason=\"late\"}"], metrics["mostly_refused{topic=\"calls\"}"]));
        Assert.Equal(1, metrics["events_skipped_total{reason=\"tombstone\"}"]);
        Assert.Equal(1, metrics["events_skipped_total{reason=\"no-contact\"}"]);
        Assert.True(metrics["clock_skew_seconds{partition=\"1\",source=\"a\"}"] != 0);
        Assert.Contains("The events of a are dated", worker.Log, StringComparison.Ordinal);
        Assert.Equal(0, metrics.GetValueOrDefault("changes_total{stream=\"calls\"}"));
        Assert.Equal(0, metrics.GetValueOrDefault("last_change_timestamp_seconds{stream=\"calls\"}"));
        await worker.StopAsync();
        Assert.Equal(good.Count + bad.Length + 2, _events.Committed());
    }

    [Fact]
    public async Task Worker_WrongFieldsOrTheWrongTopic_SaysWhichOptionToPassAndThenReadsTheEventsAgain()
    {
        var events = Enumerable.Range(0, 40)
            .Select(second =>
                $$"""{"ts": "{{Start.AddSeconds(second):O}}", "from": "u{{second % 5}}", "to": "u{{second % 7}}"}""").ToList();
        await _events.SendAsync(0, events);
        await _events.Kafka.SendAsync(events.Select(json => _events.Kafka.Message(null, Encoding.UTF8.GetBytes(json))));

        using var worker = await _events.StartWorkerAsync("--every", "1m");
        await worker.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("mostly_refused{topic=\"calls\"}") == 1
            && metrics.GetValueOrDefault("mostly_refused{topic=\"graph.snapshots\"}") == 1);

        foreach (var advice in new[] { "--columns time=ts,source=from,target=to", "pass its topic as --events" })
        {
            await worker.Process.WaitForTextAsync(advice);
            Assert.Contains(advice, (await worker.GetAsync("")).Body, StringComparison.Ordinal);
        }

        await worker.StopAsync();
        using var corrected = await _events.StartWorkerAsync("--every", "1m", "--columns", "time=ts,source=from,target=to");
        await corrected.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("events_total{partition=\"0\"}") == events.Count);
    }

    [Fact]
    public async Task Worker_RetentionHasCutIntoTheTopic_StartsWithTheFirstWholeInterval()
    {
        // The mock keeps the newest 5 MiB of a partition.
        var padding = new string('x', 10_000);
        for (var hour = 0; hour < 12; hour++)
        {
            foreach (var partition in Enumerable.Range(0, EventsKafka.Partitions))
            {
                foreach (var third in Enumerable.Range(hour * 60, 60).Chunk(20))
                {
                    await _events.SendAsync(partition, third.Select(minute =>
                        Json(Start.AddMinutes(minute), partition, 100 + minute, partition == 0 ? padding : "")));
                }
            }
        }

        using var worker = await _events.StartWorkerAsync("--every", "1h", "--permutations", "0");
        await Wait.UntilAsync(() => _events.Results.Any(
            result => result.GetProperty("time").GetDateTimeOffset() == Start.AddHours(10)), () => worker.Log);

        Assert.Equal(7, _events.Results.Length);
        Assert.All(_events.Results, result => Assert.Equal(240, result.GetProperty("edges").GetInt32()));
        await worker.Process.WaitForTextAsync("Left out the intervals");
    }

    public void Dispose() => _events.Dispose();

    private static string Json(DateTimeOffset time, int source, int target, string body = "") =>
        JsonSerializer.Serialize(new { time, source, target, body });
}
