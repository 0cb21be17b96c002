using System.Text.RegularExpressions;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>The status page of a real worker, in a real browser.</summary>
public sealed partial class StatusPageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.jsonl");

    public void Dispose() => File.Delete(_path);

    [Fact]
    public async Task StatusPage_ThreeLiveStreams_ListsThemAndExplainsTheOneThatChanged()
    {
        Outside.Program("chromium");
        var plan = new StreamPlan { Nodes = 40, Length = 45 };
        var snapshots = Samples.HostileSnapshots(plan with { Changes = [new(ChangeKind.Volume, 35, 2)] })
            .Concat(Samples.Snapshots(plan with { Period = 7 }, "weekly"))
            .Concat(Samples.Snapshots(plan with { Length = 3 }, "new"));
        await File.WriteAllTextAsync(_path, Samples.Lines(snapshots), TestContext.Current.CancellationToken);
        using var demo = Cli.Start(["demo", _path, "--serve", "--http", "127.0.0.1:0", "--permutations", "0"]);
        await demo.WaitForTextAsync("All results are in.");

        var page = await chromium.OpenAsync(Address().Match(demo.Error).Value);

        await Chromium.AssertSoundAsync(page);
        Assert.Equal([Samples.HostileAsShown, "new", "weekly"], await Chromium.TextsAsync(page, ".streams .name a"));
        Assert.Contains("warming", await page.InnerTextAsync("tr:has(bdi:text-is('new')) .status.warming"));
        Assert.Contains("--period 7", await page.InnerTextAsync("tr:has(bdi:text-is('weekly'))"));

        await page.Locator(".streams .name a").First.ClickAsync();
        await page.WaitForSelectorAsync(".stream");

        await Chromium.AssertSoundAsync(page);
        Assert.Equal([Samples.HostileAsShown], await Chromium.TextsAsync(page, "h2"));
        await page.Locator(".stream > .brief a:has-text('2024-02-05')").ClickAsync();
        await page.WaitForSelectorAsync("article.alone");

        await Chromium.AssertSoundAsync(page);
        Assert.StartsWith(Samples.HostileAsShown, (await Chromium.TextsAsync(page, ".nodes .name"))[0]);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex Address();
}
