namespace MultiRdpg.Monitor.Tests.Commands;

public sealed class TestCommandTests : IDisposable
{
    private readonly GraphFiles _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("multi-rdpg", TestMethod.MultiRdpg)]
    [InlineData("semiparametric", TestMethod.Semiparametric)]
    [InlineData("semiparametric-swap", TestMethod.SemiparametricSwap)]
    public async Task Test_JsonOnOneCore_IsWhatTheLibraryGivesOnAll(string name, TestMethod method)
    {
        var options = new TestOptions { Method = method, Dimension = 2, Permutations = 49, Seed = 7 };
        var expected = HomogeneityTest.Run(GraphFiles.Graphs.MatchEdges(7), options, null, TestContext.Current.CancellationToken);

        var result = await _files.RunAsync(
            $"test a.csv b.csv --method {name} --dimension 2 --permutations 49 --seed 7 --match-edges --json",
            new() { ["DOTNET_PROCESSOR_COUNT"] = "1" });

        Assert.Equal(
            [("statistic", expected.Statistic), ("pValue", expected.PValue), ("permutations", 49), ("dimension", 2), (
                "nodes", 40)],
            Assert.Single(result.Json()).EnumerateObject().Select(field => (field.Name, field.Value.GetDouble())));
    }

    [Theory]
    [InlineData("a.csv b.csv", "the smallest possible from 1,000 shuffles", "The graphs differ")]
    [InlineData("a.csv a.csv --permutations 99", "p-value    1.0000", "No difference")]
    [InlineData("a.csv b.csv --permutations 9", "p-value    0.1000", "So few trials")]
    public async Task Test_ForAPerson_GivesTheNumbersAndTheVerdict(string arguments, string numbers, string verdict)
    {
        var result = await _files.RunAsync($"test {arguments}");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains(numbers, result.Output);
        Assert.Contains(verdict, result.Output);
    }

    [Theory]
    [InlineData("a.csv", "a.csv: the test compares two or more graphs")]
    [InlineData("a.csv b.csv x.csv", "x.csv: Graph 3 has no node in common")]
    [InlineData("a.csv b.csv --dimension 41", "number of nodes, 40, not 41")]
    [InlineData("a.csv b.csv a.csv --method semiparametric", "two graphs, not 3")]
    [InlineData("a.csv b.csv --permutations=-1", "--permutations: must be 0 or more")]
    public Task Test_Impossible_IsRefused(string arguments, string cause) =>
        _files.AssertRefusedAsync($"test {arguments}", cause);

    [Fact]
    public async Task Test_AnIdSpeltInTwoWays_IsPointedOut()
    {
        _files.Write("upper.csv", [("X", "y"), ("y", "=z")]);

        var result = await _files.RunAsync("test x.csv upper.csv --permutations 0");

        Assert.Contains("upper.csv: lacks 1 of the 4 nodes, such as \"x\"", result.Error);
    }

    [Fact]
    public Task Test_ExactOnALargeGraph_IsRefused()
    {
        _files.Write("path.csv", Enumerable.Range(0, 3000).Select(node => ($"{node}", $"{node + 1}")));

        return _files.AssertRefusedAsync("test path.csv path.csv --exact --dimension 2", "The exact engine is dense");
    }

    [Fact]
    public async Task Test_Signalled_StopsWithoutAResult()
    {
        using var cli = _files.Start("test a.csv b.csv --permutations 2000000000");
        await cli.WaitForTextAsync("b.csv");

        cli.Signal("TERM");

        var result = await cli.WaitForExitAsync();
        Assert.Equal((143, ""), (result.ExitCode, result.Output));
    }
}
