using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using MultiRdpg.Monitor.Commands;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Operations;

/// <summary>What the manual and the product show to be typed must be accepted when it is typed.</summary>
public sealed class PrintedCommandsTests
{
    private static readonly Command[] Commands =
    [
        .. typeof(Shell).Assembly.GetTypes().Where(type => type.Namespace == typeof(Shell).Namespace)
            .Select(type => type.GetMethod("Create", [])?.Invoke(null, [])).OfType<Command>(),
    ];

    [Fact]
    public void Commands_InTheManualAndTheHelp_AreAccepted()
    {
        var root = new RootCommand();
        Array.ForEach(Commands, root.Add);
        var lines = ManualTests.Pages.Append("README.md")
            .SelectMany(page => Regex.Matches(
                Checkout.Read(page).Replace("\\\n", " "), @"(?:^|^    |\| )multirdpg ([a-z].*?)(?= \| | [>#]| &|$)",
                RegexOptions.Multiline))
            .Select(match => match.Groups[1].Value)
            .Concat(Commands.SelectMany(Examples.Of).Select(example => example.Split("multirdpg ")[^1]))
            .ToList();

        Assert.InRange(lines.Count, 40, 1000);
        Assert.All(lines, line =>
        {
            var parsed = root.Parse(Words(line), new() { ResponseFileTokenReplacer = null });
            Assert.Empty(CommandLineErrors.Of(parsed));
            if (parsed.CommandResult.Command.Name is "run" or "replay" or "demo")
            {
                // The files that examples name do not exist.
                WorkerSettings.Offline(
                    from setting in DetectorSettings.All
                    join flag in parsed.CommandResult.Children.OfType<OptionResult>() on setting.Flag equals flag.Option.Name
                    where !flag.Implicit && setting.ValueName?.Contains("FILE", StringComparison.Ordinal) != true
                    select Flag.Given(parsed, flag.Option, DetectorSettings.Key(setting.Name)));
            }
        });
    }

    [Fact]
    public async Task Defaults_InTheManual_AreAcceptedAsFlagsAndChangeNothing()
    {
        string[] show = ["run", "--brokers", "127.0.0.1:1", "--show-settings"];
        string[] flags =
        [
            .. Checkout.Find("docs/settings.md", @"^\| `[\w:]+` \| (`[^`\[]+` \| `--[\w-]+`) ")
                .SelectMany(cells => cells.Replace("`", "").Split(" | ").Reverse()),
        ];

        var (plain, spelt) = (Cli.RunAsync(show), Cli.RunAsync([.. show, .. flags]));

        Assert.Contains("--permutations auto", string.Join(' ', flags), StringComparison.Ordinal);
        Assert.Equal(await plain, await spelt);
    }

    [Theory]
    [InlineData("replay", 1)]
    [InlineData("fit", 1)]
    [InlineData("test", 2)]
    public async Task Defaults_InACommandsHelp_AreAcceptedAndChangeNothing(string name, int snapshots)
    {
        var input = string.Join('\n', Enumerable.Range(1, snapshots).Select(day =>
            $$"""{"stream": "s", "time": "2024-01-0{{day}}", "edges": [["a", "b"], ["b", "c"], ["c", "d{{day}}"]]}"""));
        string[] flags =
        [
            .. from option in Commands.Single(command => command.Name == name).Options
               let usual = Regex.Match(option.Description ?? "", @"\[default: ([\w.-]+)\]")
               where usual.Success
               from word in new[] { option.Name, usual.Groups[1].Value }
               select word,
        ];

        var (plain, spelt) = (Cli.RunAsync([name, "-", "--json"], input), Cli.RunAsync([name, "-", "--json", .. flags], input));

        Assert.Contains("--dimension auto", string.Join(' ', flags), StringComparison.Ordinal);
        Assert.Equal((await plain).Json().Select(line => $"{line}"), (await spelt).Json().Select(line => $"{line}"));
    }

    [Fact]
    public void Flags_ThatAPagePrints_GiveTheSameOptionsAgain()
    {
        using var folder = new ScratchFolder();
        var calendar = folder.Write(
            "days off.ics", "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1\nDTSTART;VALUE=DATE:20241225\nEND:VEVENT\nEND:VCALENDAR\n");
        var (flags, command) = (new DetectorFlags(), new Command("replay") { new Option<string>("--zone") });
        flags.AddTo(command);
        var options = flags.Read(command.Parse(Words(
            "--weighted --directed --new-edges --ignore 'a b*' --ignore o\\'hara --mute 'new partners=x' --window 20 --period 7 "
            + "--major-every 90m --false-alarm-every 99 --min-effect 0.25 --permutations 500 --alert-on homogeneity --level 0.05 "
            + $"--dimension 3 --exact --seed 4 --zone Asia/Tokyo --calendar '{calendar}' "
            + $"--communities '{folder.Write("teams.csv", "ann,sales\n")}'")));

        var printed = OptionText.Flags(options).ToList();

        Assert.Equal(
            DetectorSettings.All.Select(setting => setting.Flag).Append("--zone").Order(),
            printed.Select(flag => flag.Split(' ')[0]).Distinct().Order());
        Assert.Equal(["a b*", "o'hara"], options.Ignore);
        Assert.Equal(printed, OptionText.Flags(flags.Read(command.Parse(Words(string.Join(' ', printed))))));
    }

    [Fact]
    public void Description_ThatAnEarlierReleaseStored_EqualsTodaysForTheSameOptions()
    {
        const string First = "window=32 dimension=auto exact=false seed=0 false-alarm-every=500 min-effect=0.1 period=1 "
            + "permutations=auto alert-on=change level=0.01";

        Assert.All(
            [First, $"{First} weighted=false directed=false new-edges=false ignore="],
            stored => Assert.Equal(OptionText.Describe(new()), OptionText.Complete(stored)));
    }

    // As a POSIX shell splits them.
    private static string[] Words(string line) =>
    [
        .. Regex.Matches(line, """(?:'([^']*)'|"([^"]*)"|\\(.)|([^\s'"\\]))+""").Select(word =>
            Regex.Replace(word.Value, """'([^']*)'|"([^"]*)"|\\(.)""", "$1$2$3")),
    ];
}
