using Microsoft.Playwright;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>An alert's page in a real browser.</summary>
public sealed class AlertPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.html");
    private readonly TestBoard _pages = new();

    public void Dispose()
    {
        File.Delete(_path);
        _pages.Dispose();
    }

    [Fact]
    public async Task AlertPage_Failover_StartsWithTheSentenceAndEndsWithTheTestsFolded()
    {
        var raised = Incidents.Failover();
        _pages.Show(raised);

        await Chromium.AssertFirstScreenAsync(await OpenAsync(""), raised.Alert!.Summary, "redis");
        var page = await OpenAsync("alerts/failover");

        await Chromium.AssertFirstScreenAsync(page, raised.Alert.Summary, "redis");
        Assert.Equal(["▲ still going on", "major"], await Chromium.TextsAsync(page, ".status"));
        Assert.Equal(
            ["redis: partnersusually 8 to 10, then 0", "redis-b: partnersusually 0, then 9"],
            await Chromium.TextsAsync(page, ".series figcaption"));
        Assert.Equal(["− lost", "+ gained", "↑ ×3.5"], (await Chromium.TextsAsync(page, ".explanation .pairs .what")).Distinct());
        Assert.Equal((9, 9), (await CountAsync(".network > svg path.lost"), await CountAsync(".network > svg path.gained")));
        Assert.Equal(4, await page.EvaluateAsync<int>("""
            new Set([...document.querySelectorAll('.network > svg path')]
              .map(line => getComputedStyle(line).strokeDasharray + getComputedStyle(line).strokeWidth)).size
            """));
        Assert.Equal(1, await CountAsync("article > details:last-child:not([open])"));
        await Chromium.AssertSoundAsync(page);

        Task<int> CountAsync(string selector) => page.Locator(selector).CountAsync();
    }

    [Fact]
    public async Task AlertPage_HostileIdsAndARecovery_ShowsTextAndLinksBothWays()
    {
        var raised = Incidents.Failover(Samples.Hostile, prefix: Samples.Hostile);
        _pages.Show(raised);
        _pages.Show(Incidents.Recovery(raised, 40));

        var page = await OpenAsync("alerts/failover");

        await Chromium.AssertSoundAsync(page);
        Assert.StartsWith($"{Samples.HostileAsShown}redis fell silent", await page.TextContentAsync("h1"));
        Assert.EndsWith("Recovered 2024-02-09, after 9 days.", await page.TextContentAsync(".when"));
        Assert.Equal("../alerts/end-failover", await page.Locator(".when a").Last.GetAttributeAsync("href"));
        page = await OpenAsync("alerts/end-failover");
        Assert.Equal("../alerts/failover", await page.Locator(".when a").Last.GetAttributeAsync("href"));
    }

    [Fact]
    public async Task AlertPage_AlertWithoutEvidence_HasItsSentenceAndNodesAndClaimsNoImpact()
    {
        _pages.Show(Samples.Alerting("mail", 9, onset: 7, "ann", "bo"));

        var page = await OpenAsync("alerts/mail-9");

        await Chromium.AssertFirstScreenAsync(page, "Edges rose.", "ann");
        Assert.Equal(["● past change"], await Chromium.TextsAsync(page, ".status"));
        await Chromium.AssertSoundAsync(page);
    }

    [Fact]
    public async Task Page_AfterThirtySeconds_ReloadsUnlessSomethingWasTypedOrOpened()
    {
        _pages.Show(Incidents.Failover());
        var (html, loads) = ((await _pages.GetAsync("alerts/failover")).Html, 0);
        var page = await chromium.OpenAsync("about:blank");
        await page.RouteAsync("**/*", route => route.FulfillAsync(
            new() { Body = html.Replace("<main>", $"<main data-load={++loads}>"), ContentType = "text/html" }));
        await page.Clock.InstallAsync();
        Func<Task>[] uses = [() => page.FillAsync("input[name=find]", "re"), () => page.Locator("summary").First.ClickAsync()];
        foreach (var use in uses)
        {
            await page.GotoAsync("http://127.0.0.1/alerts/failover");
            await use();
            await page.EvaluateAsync("document.activeElement.blur()");
            await page.Clock.FastForwardAsync(31_000);
            await Assertions.Expect(page.Locator(".paused")).ToBeVisibleAsync();
        }

        Assert.Equal(2, loads);
        await page.ReloadAsync();
        await page.Clock.FastForwardAsync(31_000);
        await page.WaitForSelectorAsync("main[data-load='4']");
    }

    [Fact]
    public async Task AlertPage_SplitOfACommunity_ShowsBeforeBesideAfterItsPeriodsAndEveryone()
    {
        var raised = Incidents.Failover();
        var (onset, day) = (raised.Alert!.OnsetTime, TimeSpan.FromDays(1));
        var flows = new FlowComparison(["east", "west", Samples.Hostile], [30, 20, 9], [[50, 40, 1], [40, 30, 0], [1, 0, 9]],
            [[55, 2, 1], [2, 35, 0], [1, 0, 9]]);
        _pages.Show(raised with
        {
            Alert = raised.Alert with
            {
                Score = 91,
                Before = new(onset - (9 * day), onset - day, 8) { LeftOut = [onset - (2 * day)] },
                After = new(onset, onset + day, 2),
                Communities = [new("east", 30, ["ann"]) { Id = "community 1" }, new("west", 20, ["bo"])],
                Subjects = [.. Enumerable.Range(0, 44)
                    .Select(number => new Subject($"n{number}", number < 40 ? SubjectRole.Source : SubjectRole.Target))],
                Evidence = raised.Alert.Evidence! with { Flows = flows, Directed = false },
            },
        });

        var page = await OpenAsync("alerts/failover");

        await Chromium.AssertSoundAsync(page);
        Assert.Contains("score 91", await Chromium.TextsAsync(page, ".status"));
        Assert.Equal(
            "Its figures compare 2024-01-31 to 2024-02-01 (2 snapshots) "
            + "with 2024-01-22 to 2024-01-30 (8 snapshots; 1 more left out).",
            await page.TextContentAsync(".periods"));
        Assert.Equal(["40", "40", "2", "2"], await Chromium.TextsAsync(page, ".flows .moved"));
        Assert.Equal(["Sending: ", "Receiving: "], await Chromium.TextsAsync(page, ".subjects b"));
        Assert.Equal(44, await page.Locator(".subjects a").CountAsync());
        Assert.Equal("../?stream=shop&community=community%201", await page.Locator(".nodes a").GetAttributeAsync("href"));
        var (before, after) =
            (await page.Locator(".map").First.BoundingBoxAsync(), await page.Locator(".map").Last.BoundingBoxAsync());
        Assert.True(before!.Y == after!.Y && before.X + before.Width <= after.X);
    }

    private async Task<IPage> OpenAsync(string address)
    {
        await File.WriteAllTextAsync(_path, (await _pages.GetAsync(address)).Html, TestContext.Current.CancellationToken);
        return await chromium.OpenAsync(new Uri(_path).AbsoluteUri);
    }
}
