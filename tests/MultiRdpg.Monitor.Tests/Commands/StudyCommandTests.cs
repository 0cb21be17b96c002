using System.Xml.Linq;

namespace MultiRdpg.Monitor.Tests.Commands;

public sealed class StudyCommandTests : IDisposable
{
    private readonly GraphFiles _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("setting-1", "", 9 * 4 * 2, "setting-1")]
    [InlineData("setting-2", "", 6 * 9 * 4 * 2, "setting-2-adjacency-error")]
    [InlineData("type-i-error", " --permutations 9", 2 * 3 * 4, "type-i-error")]
    [InlineData("power", " --quick --nodes 10", 2 * 7 * 3, "power")]
    [InlineData("wikipedia", " a.csv b.csv --quick", 2 * 3, "wikipedia")]
    public async Task Study_OneRepetition_WritesEveryPointAndAPlot(string name, string flags, int points, string plot)
    {
        var lines = (await _files.RunAsync($"study {name}{flags} --repetitions 1 --json")).Json();

        Assert.Equal(points, lines.Length);
        Assert.Equal(points + 1, File.ReadAllLines(_files.PathOf($"study-results/{name}.csv")).Length);
        var svg = XDocument.Load(_files.PathOf($"study-results/{plot}.svg"));
        Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "polyline");
        Assert.DoesNotContain("NaN", svg.ToString());
    }

    [Fact]
    public async Task Study_OnOneCoreOrMany_PrintsTheSameTableWithStandardErrors()
    {
        const string Command = "study celegans a.csv b.csv --quick --seed 3";

        var one = await _files.RunAsync(Command, new() { ["DOTNET_PROCESSOR_COUNT"] = "1" });
        var many = await _files.RunAsync(Command, new() { ["DOTNET_PROCESSOR_COUNT"] = "4" });

        Assert.Matches(@"40 +2 +\d+\.\d+ ± \d+\.\d+ +0\.010 ± 0\.000", one.Output);
        Assert.Equal(one.Output, many.Output);
    }

    [Theory]
    [InlineData("setting-3", "is not a study; use one of setting-1")]
    [InlineData("celegans a.csv", "run multirdpg study celegans CHEMICAL ELECTRICAL")]
    [InlineData("power --repetitions 0", "--repetitions: must be from 1")]
    [InlineData("power --nodes 30", "no point with n = 30")]
    [InlineData("setting-1 --quick --dimension 21", "20, not 21")]
    public Task Study_Impossible_IsRefused(string arguments, string cause) =>
        _files.AssertRefusedAsync($"study {arguments}", cause);
}
