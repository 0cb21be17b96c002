using System.Text.Json;
using Microsoft.Playwright;
using MultiRdpg.Reports;
using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Tests.Reports;

public sealed class ReportTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.html");

    public void Dispose() => File.Delete(_path);

    [Fact]
    public async Task Report_PlantedChangeAndHostileNames_ChartsItExplainsItAndShowsText()
    {
        var plan = new StreamPlan { Nodes = 60, Length = 60, Changes = [new(ChangeKind.Clique, 40, 15)] };
        var run = await Cli.RunAsync(["replay", "-", "--json", "--permutations", "3", "--report", _path],
            Samples.Lines(Samples.HostileSnapshots(plan)));
        var alerts = run.Json().Select(result => result.GetProperty("alert")).Where(IsChange).ToList();
        var alert = alerts[0];

        var page = await OpenAsync();

        Assert.Equal([Samples.HostileAsShown], await Chromium.TextsAsync(page, "h2"));
        Assert.Equal(alerts.Select(each => $"{each.GetProperty("summary")}".Replace(Samples.Hostile, Samples.HostileAsShown)),
            await Chromium.TextsAsync(page, ".stream > .alert .summary"));
        Assert.Equal(
            alert.GetProperty("topNodes").EnumerateArray()
                .Select(node => $"{node.GetProperty("id")}".Replace(Samples.Hostile, Samples.HostileAsShown)),
            await Chromium.TextsAsync(page, $"#alert-{alert.GetProperty("id")} .nodes .name"));
        Assert.Superset(new HashSet<string> { "edges", "p-value", "Λ1", "Λ2" }, (await Chromium.TextsAsync(page, ".label"))
            .ToHashSet());
        Assert.Contains("22 Jan2024", await Chromium.TextsAsync(page, ".tick"));

        var plot = page.Locator(".plot").First;
        Assert.Equal($"{100.0 * alert.GetProperty("onsetSequence").GetInt32() / 59:0.##}%", await plot.Locator(".onset").First
            .GetAttributeAsync("x1"));
        await page.Locator(".numbers a").First.ClickAsync();
        Assert.Equal(1, await page.Locator(".alert:target").CountAsync());
    }

    [Fact]
    [Trait("Needs", "Data")]
    public async Task Report_Enron_PicturesEveryAlert()
    {
        var run = await Cli.RunAsync(
            "replay", Outside.Data("data/enron.csv"), "--every", "7d", "--from", "2000-01-03",
            "--permutations", "0", "--json", "--report", _path);
        var alerts = run.Json().Select(result => result.GetProperty("alert"))
            .Count(IsChange);

        var page = await OpenAsync();

        Assert.True(alerts > 0);
        Assert.Equal(alerts, await page.Locator(".stream > .alert:has(.series, .map)").CountAsync());
        Assert.Contains("Jan2001", await Chromium.TextsAsync(page, ".tick"));
    }

    [Fact]
    public async Task Render_NoneOneEmptyAndManyStreams_StaysSoundAndSaysWhatItLeavesOut()
    {
        var report = new Report(Samples.Hostile, _ => new());
        await File.WriteAllTextAsync(_path, report.Render(), TestContext.Current.CancellationToken);
        Assert.Equal($"Network changes in {Samples.HostileAsShown}", await (await OpenAsync()).TitleAsync());

        for (var stream = 0; stream < Report.StreamsCharted; stream++)
        {
            report.Add(Samples.Result($"{stream}".PadLeft(256, 'w'), 0) with { Edges = 0, Lambda = [0], Change = null });
        }

        report.Add(Samples.Alerting("z", 3, onset: 1));
        await File.WriteAllTextAsync(_path, report.Render(), TestContext.Current.CancellationToken);
        var page = await OpenAsync();

        Assert.Equal("z", (await Chromium.TextsAsync(page, "h2"))[0]);
        Assert.Contains("51 streams, 1 alert in 1 of them.", await page.InnerTextAsync("main"));
        Assert.Contains("The first 50 are charted.", await page.InnerTextAsync("main"));
    }

    [Fact]
    public void Render_VeryLongStream_StaysSmallAndKeepsASpike()
    {
        var report = new Report("long", _ => new());
        for (var step = 0; step < 100_000; step++)
        {
            report.Add(Samples.Result("long", step) with { Edges = step == 50_001 ? 1000 : 200 });
        }

        var html = report.Render();
        Assert.InRange(html.Length, 1, 200_000);
        Assert.Contains("L500 0L500 800", html);
    }

    private static bool IsChange(JsonElement alert) =>
        alert.ValueKind == JsonValueKind.Object && alert.GetProperty("kind").GetString() == "change";

    private async Task<IPage> OpenAsync()
    {
        var page = await chromium.OpenAsync(new Uri(_path).AbsoluteUri);
        await Chromium.AssertSoundAsync(page);
        return page;
    }
}
