using System.Text.RegularExpressions;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Operations;

/// <summary>The way from a producer to a page, with only shipped files and real programs on it.</summary>
public sealed class PagingTests
{
    // Debian's own, which sees Debian's confluent-kafka whatever comes first on PATH.
    private const string Python = "/usr/bin/python3";

    [Fact]
    public async Task PlantedChange_FromTheExampleProducer_PagesAndFillsTheDashboard()
    {
        Assert.SkipUnless(
            File.Exists(Python) && (await Checkout.RunAsync(Python, ["-c", "import confluent_kafka"])).ExitCode == 0,
            "Python's confluent-kafka is not installed; .ci/run installs it.");
        using var kafka = TestKafka.OnMock();
        using var worker = await WorkerProcess.StartAsync([], kafka.EnvironmentWith());
        await using var alerting = new Alerting();
        await alerting.StartAsync(new Uri(worker.Url).Authority);
        await Wait.UntilAsync(() => alerting.HasDataAsync("multirdpg_ready == 1"), () => worker.Log);
        Assert.False(await alerting.HasDataAsync("""ALERTS{alertstate="firing"}"""));

        await Checkout.PassAsync(Python, ["examples/producer.py", kafka.Mock.Brokers]);

        await Wait.UntilAsync(() => alerting.Changes.Count > 0, () => worker.Log);
        var page = Assert.Single(alerting.Changes);
        Assert.Equal("firing", (string?)page["status"]);
        Assert.Equal($"{worker.Url}alerts/{page["labels"]!["id"]}", (string?)page["annotations"]!["link"]);
        Assert.Contains("teams", (string?)page["annotations"]!["summary"]);

        using var consumer = Cli.StartProgram(Python, [Checkout.PathOf("examples/consumer.py"), kafka.Mock.Brokers]);
        await worker.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("snapshots_total{stream=\"teams\"}") == 60);
        await Checkout.PassAsync("promtool", ["check", "metrics"], (await worker.GetAsync("metrics")).Body);
        foreach (var query in DashboardQueries())
        {
            // This worker reads no events, so Prometheus need only accept those queries.
            await Wait.UntilAsync(
                async () => await alerting.HasDataAsync(query) || Regex.IsMatch(query, "multirdpg_(event|clock_skew)"),
                () => $"No data for {query}");
        }

        await consumer.WaitForTextAsync("'teams' changed at");
    }

    // As Grafana would send them. Its label_values(series, label) lists a label of the series.
    private static List<string> DashboardQueries()
    {
        var dashboard = Checkout.ReadJson("config/grafana/dashboard.json");
        var panels = dashboard["panels"]!.AsArray().Where(panel => (string?)panel!["type"] != "row")
            .SelectMany(panel => panel!["targets"]!.AsArray());
        var variables = dashboard["templating"]!["list"]!.AsArray().Where(variable => (string?)variable!["type"] == "query")
            .Select(
                variable => Regex.Replace((string)variable!["query"]!, @"^label_values\((.+), (\w+)\)$", "$1 and {$2!=\"\"}"));
        return
        [
            .. panels.Concat(dashboard["annotations"]!["list"]!.AsArray()).Select(target => (string)target!["expr"]!)
            .Concat(variables)
                .Select(
                    query => query.Replace("$job", "multirdpg").Replace("$stream", "teams").Replace("$__rate_interval", "10m"))
                .Select(query => query.Replace("$__range", "6h")),
        ];
    }
}
