using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Monitor.Tests.Worker.Events;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Records;
using static MultiRdpg.Monitor.Tests.Privacy.PrivacyPolicyTests;

namespace MultiRdpg.Monitor.Tests.Privacy;

public sealed class PrivateWorkerTests
{
    private const string CommunitiesTopic = "graph.communities";

    private static readonly string Pseudonym = TestStreams.WorkerWith(WithKey).Privacy.Stored(Office.Culprit);

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public async Task Worker_WithAKey_WritesAndShowsNoAddress_AndWithASmallestCommunityNoPseudonym(int smallest)
    {
        using var events = new EventsKafka();
        using var folder = new ScratchFolder();
        var (kafka, key) = (events.Kafka, Encoding.UTF8.GetBytes(Office.Culprit));
        var late = Office.Events()[0];
        kafka.Mock.CreateTopic(CommunitiesTopic, EventsKafka.Partitions);
        await kafka.SendAsync(
            from partition in Enumerable.Range(0, EventsKafka.Partitions)
            from json in Office.Events().Where((_, index) => index % EventsKafka.Partitions == partition)
                .Concat(partition == 0 ? [.. Office.Malformed, late] : [])
            select new Outgoing(new TopicPartition(EventsKafka.Topic, partition), key, Encoding.UTF8.GetBytes(json)));
        await kafka.SendAsync(Office.Malformed.Select(json => kafka.Message("mail", Encoding.UTF8.GetBytes(json))));
        await kafka.SendAsync(Office.Snapshots("mail", Office.Hours));

        using var worker = await kafka.StartWorkerAsync(
            WithKey, $"Privacy:SmallestCommunity={smallest}", $"Events:Topic={EventsKafka.Topic}", "Events:Every=1h",
            "Events:PageOnBackfill=true", $"Topics:Communities={CommunitiesTopic}", "Logging:Level=debug",
            $"Detector:Communities={folder.Write("teams.csv", Office.Table)}", $"Detector:Ignore={Office.Address(7)}",
            $"Detector:Mute=degree={Office.Address(8)}");
        await worker.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("snapshots_total{stream=\"mail\"}") == Office.Hours
            && metrics.GetValueOrDefault("snapshots_total{stream=\"calls\"}") >= Office.Hours - 2
            && kafka.DeadLetters.Count == (2 * Office.Malformed.Length) + 1);

        var shown = await ShownAsync(worker, kafka, "calls", "mail");
        foreach (var topic in new[] { kafka.Topics.Results, kafka.Topics.Alerts, kafka.Topics.DeadLetters, CommunitiesTopic })
        {
            shown[topic] = await Office.TextOfAsync(kafka.Tail(topic));
        }

        // The detector works on these three, so they have pseudonyms in any case. Only the stream "mail" was sent as snapshots.
        var (state, pieces) = (kafka.Tail(kafka.Topics.State), kafka.Tail(kafka.Topics.Pieces));
        var cut = (await kafka.Tail(kafka.Topics.Snapshots).CatchUpAsync()).Values.Where(value => value.Contains("\"calls\""));
        Assert.All([await Office.TextOfAsync(state), await Office.TextOfAsync(pieces), string.Concat(cut)], text =>
        {
            Assert.DoesNotContain(Office.Mark, text, StringComparison.Ordinal);
            Assert.Contains(Pseudonym, text, StringComparison.Ordinal);
        });
        var hidden = $"{Office.Mark}|{Key}" + (smallest == 0 ? "" : $@"|\bp-[0-9a-z]{{6}}|{Office.SmallTeam}");
        Assert.All(shown, output => Assert.DoesNotMatch(hidden, output.Value));
        Assert.All(
            [kafka.Topics.Alerts, CommunitiesTopic, "?stream=calls", "api/alerts"],
            place => Assert.Contains(smallest == 0 ? Pseudonym : "sales", shown[place], StringComparison.Ordinal));
    }

    [Fact]
    public async Task Worker_WithAnotherKeyOrNone_IsRefusedBeforeItWritesAnything()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        var snapshots = Office.Snapshots("mail", 3);
        await kafka.SendAsync(snapshots[..2]);
        using (var first = await kafka.StartWorkerAsync(WithKey))
        {
            await Wait.UntilAsync(() => kafka.Results.Count == 2, () => first.Log);
            await first.StopAsync();
        }

        await kafka.SendAsync(snapshots[2..]);
        var written = (await kafka.Tail(kafka.Topics.State).CatchUpAsync()).Count;
        var (other, none) = (RunAsync($"{WithKey}!"), RunAsync());

        Assert.Equal((2, 2), ((await other).ExitCode, (await none).ExitCode));
        Assert.Contains("written with another Privacy:Key", (await other).Error, StringComparison.Ordinal);
        Assert.Contains("Privacy:Key is missing", (await none).Error, StringComparison.Ordinal);
        Assert.Equal(written, (await kafka.Tail(kafka.Topics.State).CatchUpAsync()).Count);

        Task<CliResult> RunAsync(params string[] settings) =>
            Cli.RunAsync(["run", "--http", "127.0.0.1:0"], "", kafka.EnvironmentWith(settings));
    }

    [Fact]
    public async Task Erase_AndARealCompaction_LeaveTheIdNowhereInTheStateOrThePages_AndResultsGoOnWithoutAnAlert()
    {
        using var kafka = await TestKafka.OnRealBrokerAsync();

        // Both streams are in one partition, and "idle" gets no snapshot after the erasure.
        var (mail, sent) = (Office.Snapshots("mail", 200), Office.Hours);
        await SendAsync([.. Office.Snapshots("idle", sent), .. mail[..sent]]);
        using (var first = await kafka.StartWorkerAsync())
        {
            await Wait.UntilAsync(() => kafka.Results.Count == 2 * sent, () => first.Log);
            await first.StopAsync();
        }

        var before = await Office.TextOfAsync(kafka.Tail(kafka.Topics.Alerts));
        Assert.Contains(Office.Culprit, before, StringComparison.Ordinal);
        Assert.True(await StateHasTheIdAsync());
        using var second = await kafka.StartWorkerAsync($"Privacy:Erase={Office.Culprit}");
        await second.UntilReadyAsync();

        // Only closed segments are compacted, and only a write closes one.
        await Wait.UntilAsync(
            async () =>
            {
                await SendAsync(mail[sent..(sent = Math.Min(sent + 1, mail.Length))]);
                return !await StateHasTheIdAsync();
            },
            () => $"The state still has the id.\n{second.Log}",
            everyMilliseconds: 400);
        await Wait.UntilAsync(() => kafka.Results.Count == Office.Hours + sent, () => second.Log);

        Assert.Equal(before, await Office.TextOfAsync(kafka.Tail(kafka.Topics.Alerts)));
        Assert.All(
            kafka.Results.Values[(2 * Office.Hours)..], result => Assert.DoesNotMatch($"{Office.Culprit}|warming", result));
        Assert.All(
            await ShownAsync(second, kafka, "idle", "mail"),
            output => Assert.DoesNotMatch($"{Office.Mark}0(@|%40)", output.Value));

        Task SendAsync(Snapshot[] snapshots) => kafka.SendAsync(snapshots.Select(snapshot =>
            kafka.Message(snapshot.Stream, MultiRdpg.Formats.Json.SnapshotJson.Write(snapshot)) with
            {
                Target = new(kafka.Topics.Snapshots, 0),
            }));

        async Task<bool> StateHasTheIdAsync()
        {
            using var state = kafka.NewTail(kafka.Topics.State);
            return (await Office.TextOfAsync(state)).Contains(Office.Culprit, StringComparison.Ordinal);
        }
    }

    /// <summary>The log, the metrics, the probes, the API, and the pages of each stream and alert.</summary>
    private static async Task<Dictionary<string, string>> ShownAsync(
        WorkerProcess worker, TestKafka kafka, params string[] streams)
    {
        var alerts = (await kafka.Tail(kafka.Topics.Alerts).CatchUpAsync()).Values.Select(value => JsonElement.Parse(value))
            .Select(result => (Stream: $"{result.GetProperty("stream")}", Id: $"{result.GetProperty("alert").GetProperty("id")}"))
            .ToList();
        Assert.Equal(streams, alerts.Select(alert => alert.Stream).Distinct().Order());
        await Wait.UntilAsync(
            async () => (await worker.GetAsync("api/alerts")).Body is var listed
                && alerts.TrueForAll(alert => listed.Contains(alert.Id, StringComparison.Ordinal)),
            () => worker.Log);
        string[] paths =
        [
            "", "metrics", "readyz", "?find=0", "?find=-", "alerts", "api/alerts", "api/streams",
            .. streams.SelectMany(stream =>
                new[] { "", "api/stream", "api/nodes", "api/communities" }.Select(path => $"{path}?stream={stream}")),
            .. alerts.Select(alert => $"alerts/{Uri.EscapeDataString(alert.Id)}"),
        ];
        var shown = new Dictionary<string, string> { ["log"] = worker.Log };
        foreach (var path in paths)
        {
            var (status, body) = await worker.GetAsync(path);
            Assert.True(status == System.Net.HttpStatusCode.OK, $"{path}: {status}");
            shown[path] = body;
        }

        return shown;
    }
}
