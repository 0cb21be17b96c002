using MultiRdpg.Formats;

namespace MultiRdpg.Monitor.Tests.Operations;

public sealed class ChartTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Lint_Strict_Passes(bool everything) => Assert.Contains(
        "0 chart(s) failed",
        await Checkout.PassAsync("helm", ["lint", "--strict", Chart.Folder, .. everything ? Chart.Everything : Chart.Least]));

    [Fact]
    public async Task Render_WithOptionsOffAndOn_PassesSchemasThatCatchAnUnknownKey()
    {
        var (least, everything) = (await Chart.RenderAsync(Chart.Least), await Chart.RenderAsync(Chart.Everything));
        var misspelt = least.Yaml.Replace("readinessProbe", "readyProbe");

        // One run for all three, because making the schemas takes seconds.
        var result = await Checkout.CheckSchemasAsync("manifests", least.Yaml + everything.Yaml + misspelt);

        string[] kinds =
        [
            "ConfigMap", "Service", "Deployment",
            "NetworkPolicy", "PodDisruptionBudget", "ConfigMap", "ConfigMap", "ConfigMap", "Service", "Deployment",
            "PrometheusRule", "ScaledObject", "ServiceMonitor",
            "ConfigMap", "Service",
        ];
        Assert.Empty(result.Error);
        Assert.Equal(kinds.Select(kind => $"ok {kind}"), result.OutputLines[..^1]);
        Assert.Matches("^wrong Deployment.*readyProbe", result.OutputLines[^1]);
    }

    [Fact]
    public async Task Render_KedasOwnBrokersAndABudget_KeepsThemAndLetsUnreadyPodsGo()
    {
        var chart = await Chart.RenderAsync([.. Chart.Everything, "--set", "keda.metadata.bootstrapServers=kafka.data.svc:9093"]);

        Assert.Equal("kafka.data.svc:9093", (string?)chart["ScaledObject"]["spec"]!["triggers"]![0]!["metadata"]!["bootstrapServers"]);
        Assert.Equal("AlwaysAllow", (string?)chart["PodDisruptionBudget"]["spec"]!["unhealthyPodEvictionPolicy"]);
    }

    [Theory]
    [InlineData("kafka.brokers=", "kafka.brokers")]
    [InlineData("replicas=2", "replicas")]
    [InlineData("detector.windw=20", "windw")]
    [InlineData("serviceMonitor.enable=true", "enable")]
    [InlineData("keda.minReplicas=0", "keda.minReplicas")]
    [InlineData("keda.enabled=true,keda.minReplicas=9", "keda.maxReplicas")]
    [InlineData(@"kafka.client.sasl\.password=hunter2", "kafka.clientFromSecrets")]
    [InlineData("http.password=hunter2", "password")]
    [InlineData("http.passwordFromSecret.name=pages", "key")]
    public async Task Render_WithAWrongValue_IsRefusedByName(string value, string named)
    {
        var result = await Checkout.RunAsync("helm", Chart.Template([.. Chart.Least, "--set", value]));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(named, result.Error.Replace('/', '.'));
        Assert.DoesNotContain("hunter2", result.Output + result.Error);
    }

    [Theory]
    [InlineData("20s", 30)]
    [InlineData("3m", 190)]
    public async Task GracePeriod_ForAnyDeadline_IsLonger(string deadline, long seconds)
    {
        var chart = await Chart.RenderAsync([.. Chart.Least, "--set", $"worker.shutdownTimeout={deadline}"]);

        Assert.Equal(seconds, (long)chart.Pod["spec"]!["terminationGracePeriodSeconds"]!);
    }

    [Fact]
    public async Task Checksum_WhenValuesChange_FollowsOnlyTheSettings()
    {
        var before = await ChecksumAsync("replicaCount=1");

        Assert.Equal(before, await ChecksumAsync("replicaCount=3"));
        Assert.NotEqual(before, await ChecksumAsync("detector.minEffect=0.2"));

        static async Task<string> ChecksumAsync(string value) =>
            (string)(await Chart.RenderAsync(
                [.. Chart.Least, "--set", value])).Pod["metadata"]!["annotations"]!["checksum/config"]!;
    }

    [Fact]
    public async Task ScaledObject_WhenOn_WatchesTheWorkersGroupAndOwnsTheReplicas()
    {
        var chart = await Chart.RenderAsync(Chart.Everything);

        var trigger = chart["ScaledObject"]["spec"]!["triggers"]![0]!["metadata"]!;
        Assert.Equal(("networks", "mail.snapshots"), ((string?)trigger["consumerGroup"], (string?)trigger["topic"]));
        Assert.Equal("1000000", (string?)trigger["lagThreshold"]);
        Assert.Null(chart["Deployment"]["spec"]!["replicas"]);
    }

    [Fact]
    public async Task NetworkPolicy_WithoutPeers_AdmitsOnlyItsNamespaceToTheWorkersPort()
    {
        var chart = await Chart.RenderAsync([.. Chart.Least, "--set", "networkPolicy.enabled=true"]);

        var policy = chart["NetworkPolicy"]["spec"]!;
        Assert.Equal(chart["Deployment"]["spec"]!["selector"]!.ToJsonString(), policy["podSelector"]!.ToJsonString());
        Assert.Equal("""[{"podSelector":{}}]""", policy["ingress"]![0]!["from"]!.ToJsonString());
        Assert.Equal((long)chart.Container["ports"]![0]!["containerPort"]!, (long)policy["ingress"]![0]!["ports"]![0]!["port"]!);
    }

    [Fact]
    public async Task PrometheusRule_BesideAnotherRelease_FiresOnlyForItsOwn()
    {
        using var folder = new ScratchFolder();
        folder.Write("rules.yml", (await Chart.RenderAsync(Chart.Everything))["PrometheusRule"]["spec"]!.ToJsonString());
        var test = folder.Write("test.yml", """
            rule_files: [rules.yml]
            tests:
              - interval: 1m
                input_series:
                  - { series: 'multirdpg_last_change_timestamp_seconds{namespace="ops", job="watch-multirdpg", stream="a"}', values: 1x9 }
                  - { series: 'multirdpg_last_change_timestamp_seconds{namespace="ops", job="other-multirdpg", stream="b"}', values: 1x9 }
                  - { series: 'up{namespace="ops", job="watch-multirdpg"}', values: 0x9 }
                  - { series: 'up{namespace="other", job="watch-multirdpg"}', values: 0x9 }
                promql_expr_test:
                  - eval_time: 9m
                    expr: count by (namespace, job, team) (ALERTS{alertstate="firing"})
                    exp_samples: [{ labels: '{namespace="ops", job="watch-multirdpg", team="networks"}', value: 2 }]
            """);

        Assert.Contains("SUCCESS", await Checkout.PassAsync("promtool", ["test", "rules", test]));
    }

    // A chart can only read files inside its folder, and a link would not survive a checkout on Windows.
    [Theory]
    [InlineData("config/prometheus/rules.yml")]
    [InlineData("config/grafana/dashboard.json")]
    public void Files_InTheChart_AreCopiesOfTheirSource(string source) => Assert.True(
        Checkout.Read(source) == Checkout.Read($"{Chart.Folder}/files/{Path.GetFileName(source)}"),
        $"Run: cp {source} {Chart.Folder}/files/");

    [Fact]
    public void AppVersion_OfTheChart_IsTheWorkers() => Assert.Equal(
        typeof(UsageException).Assembly.GetName().Version!.ToString(3),
        (string?)Checkout.ParseYaml(Checkout.Read($"{Chart.Folder}/Chart.yaml"))[0]["appVersion"]);
}
