using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>The API of a real worker. Every answer is checked against the description that the worker serves.</summary>
public sealed class ApiTests
{
    private static readonly string Stream = Uri.EscapeDataString(Samples.Hostile);

    private readonly Dictionary<string, JsonSchema> _schemas = [];
    private JsonNode? _description;

    [Fact]
    public async Task Api_BeforeAndAfterARestart_PassesItsDescriptionAndAgreesWithTheAlertsTopic()
    {
        // More than the tail that a worker starts with, in one partition.
        using var kafka = TestKafka.OnMock(partitions: 2);
        var old = Enumerable.Range(1, AlertFollower.Tail + 100)
            .Select(day => Samples.Alerting("old", day, day - 1, "ann", $"n{day % 7}"))
            .Select(result => result with { Alert = result.Alert! with { Score = (int)(result.Sequence % 101) } });
        await kafka.SendAsync(
            old.Select(result => new Outgoing(kafka.Topics.Alerts, "old"u8.ToArray(), ResultJson.Write(result))));
        Snapshot[] snapshots = [.. Teams.Chat(Samples.Hostile, prefix: Samples.Hostile)];
        await kafka.SendAsync(snapshots);
        for (var start = 0; start < 2; start++)
        {
            using var worker = await kafka.StartWorkerAsync("Detector:Directed=true", "Detector:Weighted=true");
            await Wait.UntilAsync(
                async () => await GetAsync(worker, $"streams?find=img") is { } streams && streams["gaps"]!.AsArray().Count == 0
                    && streams["items"]!.AsArray()
                        .Any(stream => (bool)stream!["own"]! && (int)stream["snapshots"]! == snapshots.Length),
                () => worker.Log);
            var topic = (await kafka.Tail(kafka.Topics.Alerts).CatchUpAsync()).Values.Distinct()
                .ToDictionary(text => ResultJson.Parse(Encoding.UTF8.GetBytes(text)).Alert!.Id);
            await AssertAlertsAsync(worker, topic);
            await AssertNetworkAsync(worker, snapshots);
            await AssertRefusalsAsync(worker);
            await worker.StopAsync();
        }
    }

    private async Task AssertAlertsAsync(WorkerProcess worker, Dictionary<string, string> topic)
    {
        var results = topic.Values.Select(text => ResultJson.Parse(Encoding.UTF8.GetBytes(text))).ToList();
        var all = await ListAsync(worker, "alerts?limit=400");
        Assert.Equal(
            results.Select(result => (result.Alert!.Id, result.Stream, result.Time, result.Alert.Summary, result.Alert.Score))
                .Order(),
            all.Select(
                item => ($"{item["id"]}", $"{item["stream"]}", (DateTimeOffset)item["time"]!, $"{item["summary"]}",
                    (int?)item["score"])).Order());

        var (from, to) = (new DateTimeOffset(2024, 3, 1, 0, 0, 0, default), new DateTimeOffset(2025, 3, 1, 0, 0, 0, default));
        Assert.Equal(
            results.Where(result => result.Time >= from && result.Alert!.OnsetTime < to && result.Alert.Score >= 50
                    && result.Alert.TopNodes.Any(node => node.Id == "n3"))
                .OrderByDescending(result => (result.Alert!.Score, result.Time)).Select(result => result.Alert!.Id),
            (await ListAsync(
                worker, "alerts?stream=old&node=n3&from=2024-03-01&to=2025-03-01T01:00:00+01:00&minScore=50&sort=score&limit=7"))
                .Select(item => $"{item["id"]}"));

        foreach (var id in new[] { "old-1", results.First(result => result.Stream == Samples.Hostile).Alert!.Id })
        {
            var record = (await GetAsync(worker, $"alerts/{id}"))["record"]!;
            Assert.True(
                JsonNode.DeepEquals(JsonNode.Parse(topic[id]), record) && RecordSchema.Result.Accepts(record.ToJsonString()));
        }
    }

    private async Task AssertNetworkAsync(WorkerProcess worker, Snapshot[] snapshots)
    {
        var node = Samples.Hostile + "red1";
        var answer = await GetAsync(worker, $"node?stream={Stream}&node={Uri.EscapeDataString(node)}&limit=2");
        Assert.Equal(
            snapshots.TakeLast(TestStreams.Options.Window)
                .Select(each => each.Graph.Edges.Count(edge => edge.Source == node || edge.Target == node)),
            answer["history"]!["series"]![0]!["values"]!.AsArray().Select(value => (int)value!));
        Assert.Equal(2, answer["partners"]!["items"]!.AsArray().Count);
        Assert.Equal(node, $"{(await ListAsync(worker, $"nodes?find={Uri.EscapeDataString(node)}"))[0]["id"]}");
        Assert.Equal(3, (await GetAsync(worker, $"stream?stream={Stream}"))["flows"]!["values"]!.AsArray().Count);
        Assert.Equal(3, (await ListAsync(worker, $"communities?stream={Stream}&limit=2")).Count);
        var community = await GetAsync(
            worker, $"community?stream={Stream}&community={Uri.EscapeDataString($"{answer["community"]!["id"]}")}");
        Assert.Equal(
            Enumerable.Range(0, 12).Select(number => $"{Samples.Hostile}red{number}").Order(),
            community["members"]!["items"]!.AsArray().Select(member => $"{member}").Order());
    }

    private async Task AssertRefusalsAsync(WorkerProcess worker)
    {
        (string Address, int Status, string Reason)[] refusals =
        [
            ("alerts?from=yesterday", 400, "from: \"yesterday\" is not a time"),
            ("alerts?from=2024-02-02&to=2024-02-01", 400, "to: it must be after from"),
            ("alerts?minScore=101", 400, "minScore: \"101\" is not a whole number from 0 to 100"),
            ("alerts?limit=0", 400, "limit: "),
            ("alerts?sort=size", 400, "sort: \"size\" is not one of time, score"),
            ("alerts?cursor=made-up", 400, "cursor: "),
            ("alerts?stream=a&stream=b", 400, "stream: it is given twice"),
            ("alerts?nodes=ann", 400, "\"nodes\" is no parameter here"),
            ("node?node=ann", 400, "stream: it is missing"),
            ($"node?stream={Stream}&node=nobody", 404, "there is no such node"),
            ("stream?stream=nowhere", 404, "there is no such stream"),
            ("alerts/unknown", 404, "there is no such alert"),
        ];
        foreach (var (address, status, reason) in refusals)
        {
            Assert.StartsWith(reason, $"{(await GetAsync(worker, address, status))["error"]}");
        }
    }

    private async Task<List<JsonNode>> ListAsync(WorkerProcess worker, string address)
    {
        var (items, page) = (new List<JsonNode>(), (JsonNode?)null);
        do
        {
            page = await GetAsync(worker, $"{address}&cursor={page?["next"]}");
            items.AddRange(page["items"]!.AsArray().OfType<JsonNode>());
        }
        while (page["next"] is not null);

        Assert.Equal((int)page["total"]!, items.Count);
        return items;
    }

    private async Task<JsonNode> GetAsync(WorkerProcess worker, string address, int expected = 200)
    {
        _description ??= JsonNode.Parse((await worker.GetAsync("api/openapi.json")).Body)!;
        var (status, body) = await worker.GetAsync($"api/{address}");
        Assert.True(status == (HttpStatusCode)expected, $"{address}: {status} {body}\n{worker.Log}");
        Assert.DoesNotMatch("[<>\e\n\u202e]", body);

        var path = address.StartsWith("alerts/", StringComparison.Ordinal) ? "alerts/{id}" : address.Split('?')[0];
        var response = _description["paths"]![$"/api/{path}"]!["get"]!["responses"]![$"{expected}"]!;
        var reference = $"{response["content"]!["application/json"]!["schema"]!["$ref"]}";
        var schema = _schemas.GetValueOrDefault(reference) ?? (_schemas[reference] = JsonSchema.FromText(
            $$"""{"$ref": "{{reference}}", "$defs": {{_description["components"]!["schemas"]!.ToJsonString()}} }"""
                .Replace("#/components/schemas/", "#/$defs/"),
            new() { Dialect = Dialect.Draft202012 }));
        Assert.True(
            schema.Evaluate(JsonElement.Parse(body), new() { RequireFormatValidation = true }).IsValid, $"{address}: {body}");
        Assert.False(schema.Evaluate(JsonElement.Parse("{}")).IsValid);
        return JsonNode.Parse(body)!;
    }
}
