namespace MultiRdpg.Monitor.Tests.Formats;

public class StandardInputTests
{
    [Fact]
    public async Task Replay_APipeInAnotherLocaleAndZone_ReadsTimesAsUtc()
    {
        var environment = new Dictionary<string, string> { ["TZ"] = "Pacific/Kiritimati", ["LC_ALL"] = "tr_TR.ISO-8859-9" };

        var run = await Cli.RunAsync(
            ["replay", "-", "--every", "1d", "--json"],
            "TIME;I;J\n2021-03-04 23:30;İz;iz\n2021-03-05 00:30;iz;ız\n", environment);

        Assert.Equal(["2021-03-04T00:00:00Z", "2021-03-05T00:00:00Z"],
            run.Json().Select(result => result.GetProperty("time").GetString()));
        Assert.Contains("stdin: 2 rows, 3 nodes, 2 snapshots", run.Error);
    }

    [Fact]
    public async Task Replay_APipeThatStaysOpen_AnswersEachRecordAsItComes()
    {
        using var cli = Cli.Start(["replay", "-", "--json"]);

        await cli.Input.WriteAsync("{\"time\": \"2021-03-04\", \"edges\": [[1, 2]]}\n");
        await cli.WaitForTextAsync("2021-03-04T00:00:00Z");
        cli.Input.Close();

        Assert.Single((await cli.WaitForExitAsync()).Json());
    }
}
