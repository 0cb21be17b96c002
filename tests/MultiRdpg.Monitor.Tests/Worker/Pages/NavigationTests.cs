using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>A reader's way through the pages of two real workers, in a real browser.</summary>
public sealed class NavigationTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const int Streams = 200;

    [Fact]
    public async Task Keyboard_FromAnAlertOnEitherWorker_ReachesANodeThatItDoesNotNameAndItsCommunity()
    {
        Outside.Program("chromium");
        using var kafka = TestKafka.OnMock(partitions: 2);
        using var first = await kafka.StartWorkerAsync();
        using var second = await kafka.StartWorkerAsync();
        var others = Enumerable.Range(1, Streams - 1).Select(
            number => new Snapshot($"office {number}", TestStreams.TimeOf(Teams.Length), Graph.FromEdges([("ann", "bo")])));
        await kafka.SendAsync(others.Concat(Teams.Chat("chat")));
        var owns = new bool[2];
        foreach (var (index, worker) in new[] { first, second }.Index())
        {
            await Wait.UntilAsync(
                async () => JsonNode.Parse(
                    (await worker.GetAsync("api/streams?limit=1000")).Body)!["items"]!.AsArray() is { Count: Streams } all
                    && (int?)all[0]!["snapshots"] == Teams.Length
                    && all.Count(stream => (bool)stream!["own"]!) is > 0 and < Streams,
                () => worker.Log);
            owns[index] = (await worker.GetAsync("api/streams?find=chat")).Body.Contains("\"own\":true");
        }

        Assert.Single(owns, own => own);
        var alert = (await kafka.Tail(kafka.Topics.Alerts).CatchUpAsync()).Values.Select(
            text => ResultJson.Parse(Encoding.UTF8.GetBytes(text)).Alert!).First();
        var named = alert.Subjects.Select(subject => subject.Id).Concat(alert.TopNodes.Select(node => node.Id))
            .Concat(alert.TopEdges.SelectMany(edge => new[] { edge.Source, edge.Target }));
        Assert.Contains("red0", named);
        Assert.DoesNotContain("blue3", named);
        foreach (var (worker, width) in new[] { (first, 400), (second, 400), (first, 1280), (second, 1280) })
        {
            await WalkAsync(await chromium.OpenAsync(worker.Url), width, alert);
        }
    }

    private static async Task WalkAsync(IPage page, int width, Alert alert)
    {
        await page.SetViewportSizeAsync(width, 800);
        await FollowAsync(page, $".incident .summary a[href$='{alert.Id}']", heading: alert.Summary);
        await FollowAsync(page, "h1 a[href$='node=red0']", heading: "red0");
        await Assertions.Expect(page.Locator(".partners .what.lost")).Not.ToHaveCountAsync(0);
        await FollowAsync(page, "input[name=find]", heading: "Communities and nodes of chat", typing: "BLUE3");
        await FollowAsync(page, ".nodes a[href$='node=blue3']", heading: "blue3");
        await Assertions.Expect(page.Locator(".series")).ToHaveCountAsync(1);
        await FollowAsync(page, ".community a", heading: await page.InnerTextAsync(".community a"));

        Assert.Equal(Enumerable.Range(0, 12).Select(number => $"blue{number}").Order(),
            (await Chromium.TextsAsync(page, ".members a")).Order());
        await Chromium.AssertSoundAsync(page);
        await page.CloseAsync();
    }

    private static async Task FollowAsync(IPage page, string selector, string heading, string typing = "")
    {
        for (var tabs = 0; !await page.EvaluateAsync<bool>("wanted => document.activeElement.matches(wanted)", selector); tabs++)
        {
            Assert.True(tabs < 30, $"{selector} is not reached on {page.Url}");
            await page.Keyboard.PressAsync("Tab");
        }

        await Assertions.Expect(page.Locator(":focus")).ToBeInViewportAsync();
        await page.Keyboard.TypeAsync(typing);
        await page.Keyboard.PressAsync("Enter");
        await Assertions.Expect(page.Locator("h1")).ToHaveTextAsync(heading, new() { Timeout = 60_000 });
        await page.WaitForLoadStateAsync();
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{page.Url} scrolls sideways");
    }
}
