using MultiRdpg.Monitor.Tests.Reports;

namespace MultiRdpg.Monitor.Tests.Replay;

public sealed class CommunityFilesTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public async Task Replay_TeamsThatAreNotGiven_WritesThemAsATableThatItReadsAgainAndDrawsThem()
    {
        var input = Samples.Lines(Teams.Chat("chat").Take(Teams.Onset).Select(snapshot => snapshot with { Communities = null }));
        var (members, report) = (Path.Combine(_folder, "members.csv"), Path.Combine(_folder, "report.html"));

        await Cli.RunAsync(["replay", "-", "--permutations", "0", "--communities-out", _folder], input);
        var again =
            await Cli.RunAsync(["replay", "-", "--permutations", "0", "--communities", members, "--report", report], input);

        var teams = File.ReadLines(members).Skip(1).Select(line => line.Split(',')).GroupBy(cells => cells[1], cells => cells[0]);
        Assert.Equal(
            ["12 blue", "12 green", "12 red"],
            teams.Select(team =>
                $"{team.Count()} {string.Join('+', team.Select(id => id.TrimEnd([.. "0123456789"])).Distinct())}").Order());
        string[] positions = [.. File.ReadLines(Path.Combine(_folder, "positions.csv"))];
        Assert.Equal((1 + 36, true), (positions.Length, positions[0].StartsWith("node,stream,u1,u2", StringComparison.Ordinal)));
        Assert.Equal(0, again.ExitCode);
        Assert.Matches("(?s)3 given.*<svg class=\"map\".*<table class=\"flows\"",
            await File.ReadAllTextAsync(report, TestContext.Current.CancellationToken));
    }
}
