using System.Net;
using System.Text;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>A real worker, and alerts that it did not raise itself.</summary>
public sealed class AlertFollowerTests
{
    private const short Fetch = 1;

    private static readonly Result Raised = Incidents.Failover();

    [Fact]
    public async Task Pages_AlertsFromBeforeTheStartAndAfter_FollowTheTopics()
    {
        using var kafka = TestKafka.OnMock();
        var second = Incidents.Failover(id: "second", onset: 31);
        string[] foreign =
        [
            "not json", "null", "{}",
            TestStreams.Json(Raised).Replace("\"topNodes\":[", "\"topNodes\":[null,"),
            TestStreams.Json(Raised).Replace("\"series\"", "\"other\""),
        ];
        await kafka.SendAsync(foreign.Select(text => Message(kafka.Topics.Alerts, Encoding.UTF8.GetBytes(text))));
        await kafka.SendAsync(
            [Message(kafka.Topics.Alerts, value: null), Message(kafka.Topics.Alerts, ResultJson.Write(Raised))]);
        using var worker = await kafka.StartWorkerAsync();
        await UntilPageAsync(worker, "alerts/failover", "still going on");

        var recovery = Incidents.Recovery(Raised, 40) with { OpenIncidents = second.OpenIncidents };
        await kafka.SendAsync(
            new[] { second, recovery }.Select(result => Message(kafka.Topics.Alerts, ResultJson.Write(result))));
        await UntilPageAsync(worker, "alerts/failover", "✓ recovered");
        await UntilPageAsync(worker, "alerts/second", "still going on");

        var spike = Samples.Result("shop", 80) with { Spike = Raised.Alert! with { Id = "odd", Kind = AlertKind.Spike } };
        await kafka.SendAsync([Message(kafka.Topics.Results, ResultJson.Write(spike))]);
        await UntilPageAsync(worker, "alerts/second", "the new normal");
        await UntilPageAsync(worker, "?stream=shop", "alerts/odd");
        Assert.Equal(HttpStatusCode.NotFound, (await worker.GetAsync("alerts/unknown")).Status);
    }

    [Fact]
    public async Task Pages_WithoutTheRightToRead_SaySoUntilItIsGranted()
    {
        using var kafka = TestKafka.OnMock(partitions: 1, clientSettings: "fetch.error.backoff.ms=20");
        await kafka.SendAsync([Message(kafka.Topics.Alerts, ResultJson.Write(Raised))]);
        kafka.Mock.Fail(Fetch, [.. Enumerable.Repeat(ErrorCode.TopicAuthorizationFailed, 10_000)]);
        using var worker = await kafka.StartWorkerAsync();

        await UntilPageAsync(worker, "", "This worker may not read graph.alerts, so it shows its own alerts");
        Assert.Equal(HttpStatusCode.NotFound, (await worker.GetAsync("alerts/failover")).Status);

        kafka.Mock.StopFailing(Fetch);
        await kafka.SendAsync([Message(kafka.Topics.Results, ResultJson.Write(Raised))]);
        await UntilPageAsync(worker, "alerts/failover", "redis fell silent");
        await Wait.UntilAsync(async () => !(await worker.GetAsync("")).Body.Contains("hint notice"), () => worker.Log);
    }

    [Fact]
    public async Task Pages_IncidentsWhoseResultsLieFarBack_AreOpenOnlyIfTheLastOfThemSaysSo()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        string[] streams = ["closed", "open", "expired"];
        var raised = Array.ConvertAll(streams, name => Incidents.Failover(name, id: name));
        Result[] results =
        [
            Samples.Result("closed", 80), Samples.Result("open", 80) with { OpenIncidents = raised[1].OpenIncidents },
            .. Enumerable.Range(0, AlertFollower.Tail + 1).Select(step => Samples.Result("busy", step)),
        ];
        await kafka.SendAsync(raised.Select(result => Message(kafka.Topics.Alerts, result))
            .Concat(results.Select(result => Message(kafka.Topics.Results, result))));
        using var worker = await kafka.StartWorkerAsync();

        await Wait.UntilAsync(async () => !(await worker.GetAsync("")).Body.Contains("hint notice"), () => worker.Log);

        foreach (var (id, state) in streams.Zip(["the new normal", "still going on", "outcome not known"]))
        {
            Assert.Contains(state, (await worker.GetAsync($"alerts/{id}")).Body);
        }
    }

    [Fact]
    public async Task Pages_MoreAlertsThanAreKeptWhole_ReadsAnOldOneFromTheTopic()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        await kafka.SendAsync(
            Enumerable.Range(0, 700).Select(number => Message(kafka.Topics.Alerts, Incidents.Failover(id: $"{number}"))));
        using var worker = await kafka.StartWorkerAsync(heapMebibytes: 96);
        await UntilPageAsync(worker, "alerts", "700 alerts");

        Assert.Contains("What gave it away", (await worker.GetAsync("alerts/0")).Body);

        kafka.Mock.Fail(Fetch, [.. Enumerable.Repeat(ErrorCode.TopicAuthorizationFailed, 10_000)]);
        await UntilPageAsync(worker, "alerts/0", "Only its summary can be read at present");
    }

    private static Outgoing Message(string topic, Result result) =>
        new(topic, Encoding.UTF8.GetBytes(result.Stream), ResultJson.Write(result));

    private static Outgoing Message(string topic, byte[]? value) => new(topic, "shop"u8.ToArray(), value);

    private static Task UntilPageAsync(WorkerProcess worker, string path, string text) => Wait.UntilAsync(
        async () => WebUtility.HtmlDecode((await worker.GetAsync(path)).Body).Contains(text),
        () => $"/{path}: {text}\n{worker.Log}");
}
