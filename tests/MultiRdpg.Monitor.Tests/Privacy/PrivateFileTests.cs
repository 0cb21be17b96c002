using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using static MultiRdpg.Monitor.Tests.Privacy.PrivacyPolicyTests;

namespace MultiRdpg.Monitor.Tests.Privacy;

public sealed class PrivateFileTests : IDisposable
{
    private static readonly string Pseudonym = TestStreams.WorkerWith(WithKey).Privacy.Stored(Office.Culprit);

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public async Task Replay_WithAKey_PrintsAndReportsNoAddress_AndWithASmallestCommunityNoPseudonym(int smallest)
    {
        var report = _folder.Write("report.html", "");

        var run = await RunAsync(
            "replay", "--every", "1h", "--permutations", "0", "--skip-bad-rows", "--report", report,
            "--smallest-community", $"{smallest}", "--communities", _folder.Write("teams.csv", Office.Table),
            "--ignore", Office.Address(7), "--ignore", $"{Office.Mark}9*");

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.All([run.Output + run.Error, File.ReadAllText(report)], text =>
        {
            Assert.DoesNotMatch(smallest == 0 ? Office.Mark : $@"{Office.Mark}|\bp-[0-9a-z]{{6}}|{Office.SmallTeam}", text);
            Assert.Contains(smallest == 0 ? Pseudonym : "sales", text, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("inspect --skip-bad-rows", 0, "p-")]
    [InlineData("replay --every 1h", 2, "mail.jsonl:")]
    [InlineData("fit --every 1d --dimension 1 --skip-bad-rows --json", 0, "p-")]
    public async Task Command_WithAKey_QuotesNoAddress(string line, int exitCode, string expected)
    {
        var run = await RunAsync(line.Split(' '));

        Assert.True(run.ExitCode == exitCode, run.Error);
        Assert.Contains(expected, run.Output + run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Office.Mark, run.Output + run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Pseudonym_WithAKeyFile_PrintsWhatTheKeyInTheEnvironmentGives()
    {
        var run = await Cli.RunAsync(
            ["pseudonym", Office.Culprit, "-", "--key-file", _folder.Write("key", $"{Key}\r\n")], $"{Office.Culprit}\n");

        Assert.Equal([Pseudonym, Pseudonym], run.OutputLines);
    }

    public void Dispose() => _folder.Dispose();

    private Task<CliResult> RunAsync(params string[] arguments) => Cli.RunAsync(
        [.. arguments, _folder.Write("mail.jsonl", string.Join('\n', [.. Office.Events(), .. Office.Malformed[3..6]]))], "",
        new() { ["MULTIRDPG_PRIVACY__KEY"] = Key });
}
