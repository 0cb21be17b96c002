using Microsoft.Playwright;
using MultiRdpg.Monitor.Tests.Reports;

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

    private async Task<IPage> OpenAsync(string address)
    {
        await File.WriteAllTextAsync(_path, (await _pages.GetAsync(address)).Html, TestContext.Current.CancellationToken);
        return await chromium.OpenAsync(new Uri(_path).AbsoluteUri);
    }
}
