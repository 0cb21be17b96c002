using System.Text.RegularExpressions;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Reports;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>The front page and a stream's page.</summary>
public sealed partial class StatusBoardTests : IDisposable
{
    private readonly TestBoard _pages = new();

    public void Dispose() => _pages.Dispose();

    [Fact]
    public async Task Serve_TenThousandStreams_ListsOnePageWithTheChangedFirst()
    {
        for (var stream = 0; stream < 10_000; stream++)
        {
            _pages.Show(Samples.Result($"s{stream:0000}", 0));
        }

        _pages.Show(Samples.Alerting("s9000", 1, onset: 1));

        var first = await _pages.TextAsync("");
        Assert.Contains("10,000 streams, 1 alert in 1 of them.", first);
        Assert.Equal((FrontPage.StreamsListed, "s9000"), (Listed(first).Length, Listed(first)[0]));
        Assert.Contains("s9999", Listed(await _pages.TextAsync("?page=2000000000")));
        Assert.Contains("10 streams found.", await _pages.TextAsync("?find=S123&page=-1"));
    }

    [Fact]
    public async Task Serve_StreamThatIsNotHereWhileTheBrokersAreDown_SaysWhatCannotBeKnown()
    {
        _pages.Show(Samples.Result("mail", 0));
        _pages.Board.Forget("mail");
        _pages.Board.Chart(Samples.Result("mail", 1), _pages.Now, worker: "http://127.0.0.1:2");

        var (status, html) = await _pages.GetAsync("?stream=mail&node=ann");

        Assert.Equal(200, status);
        Assert.Contains($"cannot read it from {TestStreams.WorkerWith().Topics.State}: the brokers do not answer", html);
        Assert.Contains("""<a href="http://127.0.0.1:2/?stream=mail&amp;node=ann">""", html);
        Assert.Contains("No snapshots have reached this worker yet.", await _pages.TextAsync(""));
    }

    [Fact]
    public async Task Serve_StreamThatLeftThisWorker_StaysListedUntilItWouldExpire()
    {
        using var pages = new TestBoard("Limits:IdleExpiry=2d");
        pages.Show(Samples.Result("mail", 0));
        pages.Board.Forget("mail");
        Assert.Contains("on another worker", await pages.TextAsync(""));

        pages.Now += TimeSpan.FromDays(3);

        Assert.Empty(Listed(await pages.TextAsync("")));
    }

    [Theory]
    [InlineData("?find=")]
    [InlineData("?stream=")]
    [InlineData("?stream=mail&node=")]
    [InlineData("?stream=mail&community=")]
    [InlineData("?stream=mail&find=")]
    [InlineData("alerts?node=")]
    [InlineData("alerts?from=")]
    public async Task Serve_HostileQuery_ComesBackAsText(string address)
    {
        _pages.Show(Samples.Result("mail", 0));
        var (_, html) = await _pages.GetAsync(address + Uri.EscapeDataString(Samples.Hostile));

        Assert.Contains("&quot;&#39;&gt;&lt;/title&gt;&lt;img", html);
        Assert.DoesNotContain("<img", html);
    }

    [Fact]
    public async Task Serve_ResumedStreamAndARepeatedResult_CountsEachSnapshotOnce()
    {
        _pages.Show(Samples.Result("mail", 4), new(5, [.. Samples.Snapshots(new() { Length = 5 }, "mail").Skip(2)], default));
        _pages.Show(Samples.Alerting("mail", 5, onset: 4));
        _pages.Show(Samples.Alerting("mail", 5, onset: 4));

        Assert.Contains("The last 4 of 6 snapshots, 2024-01-03 to 2024-01-06. <b>1 alert</b>", await _pages.TextAsync(""));
    }

    [Fact]
    public async Task Serve_WhileStreamsComeAndGo_AlwaysAnswers()
    {
        var writer = Task.Run(
            () => Parallel.For(0, 4, stream => Enumerable.Range(0, 1500).ToList().ForEach(step =>
            {
                _pages.Show(step % 9 == 8 ? Samples.Alerting($"{stream}", step, step - 1) : Samples.Result($"{stream}", step));
                _pages.Board.Forget($"{step % 100}");
            })),
            TestContext.Current.CancellationToken);
        do
        {
            Assert.EndsWith("</html>\n", await _pages.TextAsync("?find=1"));
        }
        while (!writer.IsCompleted);

        await writer;
    }

    [Fact]
    public async Task Serve_OpenIncidentUnderStableResults_ComesFirstAndIsNotStableUntilItRecovers()
    {
        var raised = Incidents.Failover();
        _pages.Show(raised);
        _pages.Show(Samples.Result("shop", 33) with { OpenIncidents = raised.OpenIncidents });

        var html = await _pages.TextAsync("");
        Assert.Contains("""<main><h1>1 open incident</h1><article class="incident">""", html);
        Assert.DoesNotContain("stable", html);

        _pages.Show(Incidents.Recovery(raised, 34));
        Assert.Contains("recovered</span><td", await _pages.TextAsync(""));

        _pages.Show(Samples.Result("shop", 35));
        Assert.Contains("No open incidents", html = await _pages.TextAsync(""));
        Assert.Contains("stable</span>", html);
        Assert.Contains("1 stream, 1 alert.", html);
    }

    [Fact]
    public async Task Serve_StreamOfMinutesThatStoppedAnHourAgo_IsStaleAndComesBeforeOneThatChanged()
    {
        ShowMinutes("stopped", 0, 10);
        ShowMinutes("busy", 0, 70);
        _pages.Show(Samples.Alerting("busy", 70, onset: 69) with { Time = TestStreams.TimeOf(0).AddMinutes(70) });

        var html = await _pages.TextAsync("");

        Assert.Contains("<h1>No open incidents, but 1 stale stream</h1>", html);
        Assert.Equal(["stopped", "busy"], Listed(html));
        Assert.Contains("Its last snapshot is that of 2024-01-01 00:09.", await _pages.TextAsync("?stream=stopped"));
        Assert.Contains("2024-01-01 00:00 to 2024-01-01 01:10", await _pages.TextAsync("?stream=busy"));
    }

    [Fact]
    public async Task Serve_OneStreamThatEndedLongAgo_DoesNotStretchTheTimeline()
    {
        ShowMinutes("old", 0, 10);
        ShowMinutes("new", 21 * 30 * 1440, 60);

        Assert.Contains(">00:30</text>", await _pages.TextAsync(""));
        Assert.DoesNotContain(">00:30</text>", await _pages.TextAsync("?last=all"));
    }

    [Fact]
    public async Task Serve_AnotherWorkersAlert_IsListedWithoutThisWorkersSettings()
    {
        _pages.Board.Alerts.Add(Incidents.Failover(Samples.Hostile), default);

        Assert.Contains("href=\"alerts/failover\"", await _pages.TextAsync(""));
        Assert.Contains("1 node found", await _pages.TextAsync("?find=redis-B"));
        foreach (var address in new[] { $"?stream={Uri.EscapeDataString(Samples.HostileAsShown)}", "alerts/failover" })
        {
            var (status, html) = await _pages.GetAsync(address);
            Assert.Equal((200, true, false), (status, html.Contains("redis fell silent"), html.Contains("--window")));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("alerts/failover")]
    [InlineData("?stream=shop&node=redis")]
    public async Task Serve_WorkerThatIsNotReady_WarnsBeforeAllElse(string address)
    {
        _pages.Show(Incidents.Failover());
        _pages.Get<Health>().AddReadinessCheck(() => "no <broker>");

        var (_, html) = await _pages.GetAsync(address);

        Assert.Contains("<b>▲</b> This worker is not ready: no &lt;broker&gt;.", html.Split("<h1")[0]);
    }

    [Fact]
    public async Task Serve_UnknownAlertWhileTheTopicIsRead_AsksToWait()
    {
        Assert.Equal(404, (await _pages.GetAsync("alerts/failover")).Status);
        _pages.Board.Reach = new();

        var (status, html) = await _pages.GetAsync("alerts/failover");

        Assert.Equal((503, false), (status, html.Contains("No such alert")));
    }

    [Fact]
    public async Task Serve_SpikesAndFindings_ListsOnlyTheSpikeThatDidNotLastAndEachReason()
    {
        var raised = Incidents.Failover();
        var spike = raised.Alert! with { Kind = AlertKind.Spike };
        _pages.Show(Samples.Result("shop", 20) with { Spike = spike with { Id = "odd" } });
        _pages.Show(Samples.Result("shop", 30) with { Spike = spike with { Id = "first" } });
        _pages.Show(raised with { Suppressed = [new("degree", 77, SuppressionReason.Calendar, ["mail"]) { Detail = "Easter" }] });

        var html = await _pages.TextAsync("?stream=shop");

        Assert.Equal((true, false), (html.Contains("alerts/odd"), html.Contains("alerts/first")));
        Assert.Matches("\"degree\" at <a [^>]*node=mail.*the calendar has <bdi>Easter</bdi>.*score 77", html);
        Assert.Contains("It lasted, and became <a href=\"../alerts/failover\">", await _pages.TextAsync("alerts/first"));
    }

    [Fact]
    public async Task Serve_InAZone_WritesAndReadsItsTimes()
    {
        using var pages = new TestBoard("Zone=Asia/Tokyo");
        pages.Show(Incidents.Failover());

        Assert.Contains("2024-01-31 09:00</b> Asia/Tokyo", await pages.TextAsync("alerts/failover"));
        Assert.Contains("<h1>No alerts found", await pages.TextAsync("alerts?to=2024-01-31+09:00"));
        Assert.Contains("<h1>1 alert", await pages.TextAsync("alerts?to=2024-01-31+09:01"));
    }

    private static string[] Listed(string html) => [.. StreamRow().Matches(html).Select(row => row.Groups[1].Value)];

    [GeneratedRegex("""<td class="name"><a href="\?stream=([^"]*)""")]
    private static partial Regex StreamRow();

    private void ShowMinutes(string stream, int first, int count) => Enumerable.Range(0, count).ToList()
        .ForEach(
            step => _pages.Show(Samples.Result(stream, step) with { Time = TestStreams.TimeOf(0).AddMinutes(first + step) }));
}
