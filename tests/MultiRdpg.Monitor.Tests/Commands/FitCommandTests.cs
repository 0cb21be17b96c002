using System.Globalization;
using System.Text.Json;

namespace MultiRdpg.Monitor.Tests.Commands;

public sealed class FitCommandTests : IDisposable
{
    private readonly GraphFiles _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("", FitMethod.MultiRdpg, Link.Identity, false)]
    [InlineData(" --exact", FitMethod.MultiRdpg, Link.Identity, true)]
    [InlineData(" --method mreg", FitMethod.Mreg, Link.Identity, false)]
    [InlineData(" --method rdpg --link logistic", FitMethod.Rdpg, Link.Logistic, false)]
    public async Task Fit_JsonAndCsv_HoldTheLibrarysModel(string flags, FitMethod method, Link link, bool exact)
    {
        var options = new FitOptions { Method = method, Link = link, Exact = exact, Dimension = 2 };
        var model = MultiRdpgModel.Fit(GraphFiles.Graphs, options, TestContext.Current.CancellationToken);

        var json = Assert.Single(
            (await _files.RunAsync($"fit a.csv b.csv --dimension 2 --json --output new/model{flags}")).Json());

        double? Optional(string name) => json.TryGetProperty(name, out var value) ? value.GetDouble() : null;
        Assert.Equal(model.Ids, json.GetProperty("ids").Deserialize<string[]>());
        Assert.Equal(model.U, json.GetProperty("u").Deserialize<double[][]>());
        Assert.Equal(model.Lambda, json.GetProperty("lambda").Deserialize<double[][]>());
        Assert.Equal(
            (model.Iterations, true), (json.GetProperty("iterations").GetInt32(), json.GetProperty("converged").GetBoolean()));
        Assert.Equal((model.Objective, model.Intercept), (Optional("objective"), Optional("intercept")));
        Assert.Equal(model.U, Numbers("new/model/u.csv"));
        Assert.Equal(
            model.Lambda.Select(row => model.Intercept is { } b ? [.. row, b] : row.ToArray()), Numbers("new/model/lambda.csv"));
    }

    [Fact]
    public async Task Fit_OnePath_PrintsItsEigenvalueAndKeepsIdsAsText()
    {
        var result = await _files.RunAsync("fit x.csv --dimension 1 --output model");

        Assert.Matches(@"x\.csv +3 +2 +1\.414", result.Output);
        Assert.Contains("y (0.71)", result.Output);
        Assert.Contains(File.ReadLines(_files.PathOf("model/u.csv")), line => line.StartsWith("'=z,", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a.csv --method mreg --link logistic", "MREG has only the identity link")]
    [InlineData("a.csv --output b.csv", "it is a file; name a folder")]
    public Task Fit_Impossible_IsRefused(string arguments, string cause) => _files.AssertRefusedAsync($"fit {arguments}", cause);

    private double[][] Numbers(string file) => [.. File.ReadLines(_files.PathOf(file)).Skip(1)
        .Select(line => line.Split(',').Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
}
