using System.Text.Json;

namespace MultiRdpg.Monitor.Tests.Commands;

public class SimulateCommandTests
{
    [Fact]
    public async Task Simulate_TwoStreams_InterleavesThemAndStatesTheTruthOfEach()
    {
        var run = await Cli.RunAsync("simulate", "--streams", "2", "--length", "3", "--change", "clique@2:5", "--json");

        Assert.Equal(
            ["simulated-1 1", "simulated-2 1", "simulated-1 2", "simulated-2 2", "simulated-1 3", "simulated-2 3"],
            run.Json().Select(record => $"{record.GetProperty("stream")} {record.GetProperty("time").GetDateTimeOffset().Day}"));
        Assert.Equal(
            ["simulated-1 clique 2 2024-01-03T00:00:00Z 5", "simulated-2 clique 2 2024-01-03T00:00:00Z 5"],
            run.ErrorLines.Select(line => JsonElement.Parse(line)).Select(truth =>
                $"{truth.GetProperty("stream")} {truth.GetProperty("kind")} {truth.GetProperty("onsetSequence")} "
                + $"{truth.GetProperty("onsetTime")} {truth.GetProperty("nodes").GetArrayLength()}"));
    }

    [Fact]
    public async Task Simulate_ReaderLeaves_EndsQuietly()
    {
        const string Pipeline = """{ "$0" "$1" simulate --length 1000000 --change none; echo "exit $?" >&2; } | head -n 1""";
        using var shell = Cli.StartProgram(Outside.Program("sh"), ["-c", Pipeline, Cli.Dotnet, Cli.Assembly]);
        var run = await shell.WaitForExitAsync();

        Assert.Single(run.OutputLines);
        Assert.Equal(["No change is planted, so every alert on these snapshots is a false alarm.", "exit 0"], run.ErrorLines);
    }
}
