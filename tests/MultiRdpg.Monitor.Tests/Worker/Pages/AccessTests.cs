using System.Net;
using System.Text;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>Who may see the pages of a real worker.</summary>
public sealed class AccessTests
{
    private const string Password = "öpen:sesame";

    private static readonly string[] Pages =
    [
        "", "?stream=payroll", "?find=pay", "?stream=payroll&node=redis", "alerts", "alerts/failover", "alerts/unknown",
        "api/alerts",
        "api/alerts/failover", "api/streams", "api/nodes", "api/node?stream=payroll&node=redis", "api/openapi.json", "api/redis",
    ];

    [Theory]
    [InlineData($"Http:Password={Password}", HttpStatusCode.Unauthorized)]
    [InlineData("Http:Pages=false", HttpStatusCode.NotFound)]
    public async Task Pages_GuardedOrOff_NameNothingWhileMetricsAndProbesStayOpen(string setting, HttpStatusCode refusal)
    {
        using var kafka = TestKafka.OnMock();
        await kafka.SendAsync([new Outgoing(kafka.Topics.Alerts, null, ResultJson.Write(Incidents.Failover("payroll")))]);
        await kafka.SendAsync(TestStreams.Of("payroll", 2));
        using var worker = await kafka.StartWorkerAsync(setting, "Logging:Level=debug");
        await worker.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("snapshots_total{stream=\"payroll\"}") == 2);
        if (refusal == HttpStatusCode.Unauthorized)
        {
            await Wait.UntilAsync(
                async () => (await worker.GetAsync("alerts/failover", Password)).Body.Contains("redis fell silent"),
                () => worker.Log);
            Assert.Contains("payroll", (await worker.GetAsync("", Password)).Body);
        }

        foreach (var (path, password) in Pages.SelectMany(path => new[] { (path, null), (path, (string?)"wrong") }))
        {
            var (status, body) = await worker.GetAsync(path, password);
            Assert.Equal(refusal, status);
            Assert.DoesNotMatch("payroll|redis", body);
        }

        foreach (var path in new[] { "healthz", "readyz", "metrics", "docs/runbook.md" })
        {
            Assert.Equal(HttpStatusCode.OK, (await worker.GetAsync(path)).Status);
        }

        Assert.DoesNotContain("sesame", worker.Log);
    }

    [Theory]
    [InlineData("Basic {0}", "ann:öpen:sesame", true)]
    [InlineData("basic {0}", ":öpen:sesame", true)]
    [InlineData("Basic {0}", "öpen:sesame", false)]
    [InlineData("Basic {0}", "ann:öpen:sesame ", false)]
    [InlineData("Basic {0}", "ann", false)]
    [InlineData("Bearer {0}", "ann:öpen:sesame", false)]
    [InlineData("Basic !{0}", "ann:öpen:sesame", false)]
    [InlineData("Basic", "", false)]
    public void Login_AnyHeader_MatchesOnlyThePassword(string header, string login, bool matches) => Assert.Equal(
        matches, BasicLogin.Matches(header.Replace("{0}", Convert.ToBase64String(Encoding.UTF8.GetBytes(login))), Password));

    [Theory]
    [InlineData(true)]
    [InlineData(false, "Http:Pages=false")]
    [InlineData(false, "Http:Password=sesame")]
    [InlineData(false, "Metrics:Summaries=false")]
    [InlineData(true, "Http:Password=sesame", "Metrics:Summaries=true")]
    public void Summaries_ByDefault_AreAsOpenAsThePages(bool shown, params string[] settings) =>
        Assert.Equal(shown, TestStreams.WorkerWith(settings).Http.Summaries);

    [Theory]
    [InlineData("MULTIRDPG_HTTP__PASSWORD", " ", "is empty")]
    [InlineData("MULTIRDPG_HTTP__PUBLICURL", "example.com", "is not an address for links")]
    [InlineData("MULTIRDPG_HTTP__PUBLICURL", "https://ann:sesame@example.com", "is not an address for links")]
    public void Settings_ThatWouldExposeOrMislead_AreRefusedWithoutTheirValue(string variable, string value, string problem)
    {
        var given = new Dictionary<string, string> { ["MULTIRDPG_KAFKA__BROKERS"] = "127.0.0.1:1", [variable] = value };

        var refusal = Assert.Throws<UsageException>(() => new WorkerSettings([.. EnvironmentSettings.Read(given)]));

        Assert.StartsWith($"{variable}: {problem}", refusal.Message);
        Assert.DoesNotContain("sesame", refusal.Message);
    }
}
