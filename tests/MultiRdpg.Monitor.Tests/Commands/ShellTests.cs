using System.Text.RegularExpressions;

namespace MultiRdpg.Monitor.Tests.Commands;

public partial class ShellTests
{
    [Fact]
    public async Task Run_EveryListedCommand_HasAnExampleAndRefusesAnUnknownOption()
    {
        var list = await Cli.RunAsync();
        string[] commands = [.. ListedCommand().Matches(list.Output.Split("Commands:")[1].Split("Example")[0])
            .Select(line => line.Groups[1].Value)];

        Assert.Contains("replay", commands);
        Assert.DoesNotContain("<FILE>", list.Output);
        await Parallel.ForEachAsync(commands, async (command, _) => await CheckAsync(command));
    }

    [Theory]
    [InlineData("repaly", "did you mean replay?")]
    [InlineData("replay", "<FILE> is missing")]
    [InlineData("replay - --widnow 20", "did you mean --window?")]
    [InlineData("replay - --window", "--window needs a value")]
    [InlineData("replay - --window many", "--window: \"many\" is not a whole number")]
    [InlineData("replay - --window 3", "--window: must be from")]
    [InlineData("replay - --window 20 --window 30", "--window is given more than once")]
    [InlineData("replay - --min-effect 0,5", "--min-effect: \"0,5\" is not a number")]
    [InlineData("replay - --alert-on \e[2J", "--alert-on: \"\\u001b[2J\" is not one of change, homogeneity")]
    [InlineData("replay - --dimension 0", "is not auto or a whole number from 1 to 32")]
    [InlineData("replay - --report no-such-folder/a.html", "its folder does not exist")]
    [InlineData("replay - --report --json", "--report needs a value")]
    [InlineData("replay no-such-file.jsonl", "no-such-file.jsonl")]
    [InlineData("simulate --nodes 1", "--nodes: must be from 2")]
    [InlineData("simulate --change flood@3", "write it like volume@40")]
    [InlineData("simulate --change volume@500", "must be from 1 to 119")]
    public async Task Run_BadUsage_GivesOneLineAndExitCode2(string line, string expected)
    {
        var run = await Cli.RunAsync(line.Split(' '));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, Assert.Single(run.ErrorLines));
    }

    private static async Task CheckAsync(string command)
    {
        var help = await Cli.RunAsync(command, "--help");
        Assert.Equal((0, ""), (help.ExitCode, help.Error));
        var parts = ExamplesHeading().Split(help.Output);
        Assert.Contains($"multirdpg {command}", parts[1]);
        foreach (var example in parts[1].Split('\n', '|').Where(line => line.Contains($"multirdpg {command}")))
        {
            Assert.All(LongOption().Matches(example), option => Assert.Contains($"{option.Value} ", parts[0]));
        }

        var refused = await Cli.RunAsync(command, "--no-such-option=secret");
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Equal(
            [$"error: --no-such-option is not an option of {command}; see multirdpg {command} --help"], refused.ErrorLines);
    }

    [GeneratedRegex("^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();

    [GeneratedRegex("^Examples?:", RegexOptions.Multiline)]
    private static partial Regex ExamplesHeading();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex LongOption();
}
