using System.Net;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Commands;

public sealed class DemoCommandTests
{
    [Fact]
    public async Task Demo_NoFile_FindsTheFailureAndItsRecoveryInRawEventsWhateverTheEnvironmentSays()
    {
        var run = await Cli.RunAsync(
            ["demo", "--json", "--permutations", "0"], "", new() { ["MULTIRDPG_KAFKA__BROKERS"] = "not a broker at all/" });

        Assert.Equal(Enumerable.Range(0, 70), run.Json().Select(result => result.GetProperty("sequence").GetInt32()));
        Assert.Contains("mock cluster", run.Error, StringComparison.Ordinal);
        Assert.Equal(2, run.ErrorLines.Count(line => line.Contains(": found at ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Demo_People_FindsTheSplitTheRaidAndItsEndAndAsksForThePassword()
    {
        using var demo = Cli.StartProgram(
            Cli.Dotnet, [Cli.Assembly, "demo", "--people", "--serve", "--json", "--permutations", "0", "--http", "127.0.0.1:0"],
            new() { ["MULTIRDPG_HTTP__PASSWORD"] = "sesame", ["MULTIRDPG_PRIVACY__ERASE"] = "finance-14" });
        await demo.WaitForTextAsync("All results are in.");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        using var refused =
            await http.GetAsync(demo.Error.Split("Pages: ")[1].Split(' ')[0], TestContext.Current.CancellationToken);

        Assert.Equal(HttpStatusCode.Unauthorized, refused.StatusCode);
        Assert.Equal(3, demo.Error.Split(": found at ").Length - 1);
        Assert.Contains("\"event\":\"split\"", demo.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Demo_Serve_TakesFurtherSnapshotsUntilItIsStopped()
    {
        const string Snapshot = """{"stream": "NAME", "time": "2024-01-01T00:00:00Z", "edges": [[1, 2]]}""";
        using var demo = Cli.Start(["demo", "-", "--serve", "--http", "127.0.0.1:0"]);
        await demo.Input.WriteLineAsync(Snapshot.Replace("NAME", "first", StringComparison.Ordinal));
        demo.Input.Close();
        await demo.WaitForTextAsync("All results are in.");
        var broker = demo.Error.Split("Kafka: ")[1].Split(' ')[0];

        var sent =
            await Cli.RunAsync(
                ["publish", "-", "--brokers", broker], Snapshot.Replace("NAME", "second", StringComparison.Ordinal));
        await Wait.UntilAsync(() => demo.Output.Contains("second", StringComparison.Ordinal), () => sent.Error + demo.Error);
        demo.Signal("TERM");

        Assert.Equal(["Sent 1 snapshot of 1 stream to graph.snapshots."], sent.OutputLines);
        Assert.Equal(0, (await demo.WaitForExitAsync()).ExitCode);
    }

    [Fact]
    public async Task Demo_MissingFile_GivesOneLine()
    {
        var run = await Cli.RunAsync("demo", "no-such-file.csv", "--every", "1d");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no-such-file.csv", Assert.Single(run.ErrorLines), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Needs", "Data")]
    public async Task Demo_Enron_FindsTheEndOfItsMailAmongFewAlerts()
    {
        var results =
            (await Cli.RunAsync("demo", Outside.Data("data/enron.csv"), "--every", "7d", "--from", "2000-01-03", "--json"))
                .Json();

        var onsets = results.Where(result => result.GetProperty("status").GetString() == "change")
            .Select(result => result.GetProperty("alert")).Where(alert => alert.GetProperty("kind").GetString() == "change")
            .Select(alert => alert.GetProperty("onsetTime").GetDateTime()).ToList();
        Assert.Equal(129, results.Length);
        Assert.InRange(onsets.Count, 1, 9);
        Assert.Contains(onsets, onset => onset >= new DateTime(2002, 3, 18) && onset <= new DateTime(2002, 4, 8));
    }
}
