using System.Text.RegularExpressions;
using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Monitor.Tests.Worker.Events;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Formats.Recipes;

/// <summary>Runs the commands of the manual's page, as they stand there.</summary>
public sealed class RecipeTests
{
    private static readonly Dictionary<string, string[]> Commands = Checkout.Find("docs/recipes.md", "^multirdpg replay (.+)")
        .Select(line =>
            Regex.Matches(line, @"'([^']*)'|(\S+)").Select(word => word.Groups[1].Value + word.Groups[2].Value).ToArray())
        .ToDictionary(words => words[0]);

    public static TheoryData<string> Files => [.. Commands.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Recipe_OnItsPlatformsExport_FindsEachContactAndSoDoesTheWorker(string file)
    {
        using var folder = new ScratchFolder();
        string[] paths = [.. Commands[file].TakeWhile(word => word[0] != '-').Select(name => Path.Combine(folder.Path, name))];
        string[] options =
        [
            .. Commands[file][paths.Length..].Select(word =>
                word.EndsWith(".html", StringComparison.Ordinal) ? Path.Combine(folder.Path, word) : word),
            "--stream", EventsKafka.Topic, "--permutations", "0",
        ];
        var contacts = Contact.Sample(TimeSpan.FromHours(options[1] == "1h" ? 1 : 24));
        Array.ForEach(paths, path => Platforms.Write(path, contacts));

        var replay = await Cli.RunAsync(["replay", .. paths, .. options, "--json"]);

        Assert.Equal(
            contacts.Chunk(4).Select(interval => (
                interval.SelectMany(contact => new[] { contact.From, contact.To }).Distinct().Count(),
                interval.DistinctBy(contact =>
                    (Math.Min(contact.From, contact.To), Math.Max(contact.From, contact.To))).Count())),
            replay.Json().Select(result => (result.GetProperty("nodes").GetInt32(), result.GetProperty("edges").GetInt32())));
        if (Platforms.Events(file, contacts) is { } messages)
        {
            await ExpectFromWorkerAsync(messages, options, replay.OutputLines[..4]);
        }
    }

    [Fact]
    public async Task Worker_WithAZoneAcrossBothChangesOfTheClock_GivesTheResultsOfReplay()
    {
        // Local times without an offset, around 31 March and 27 October. Months without events lie between.
        string[] events =
        [
            .. from start in new[] { new DateTime(2024, 3, 29), new DateTime(2024, 10, 25) }
               from step in Enumerable.Range(0, 6 * 48)
               let time = start.AddMinutes(30 * step)
               select $$"""{"time": "{{time:s}}", "source": "h{{time.Hour}}", "target": "d{{time.Day}}", "team": "t{{time.Hour % 3}}"}""",
        ];
        string[] options = ["--every", "1d", "--zone", "Europe/Berlin", "--columns",
            "time=time,source=source,target=target,source-community=team", "--permutations", "0"];

        var replay = await Cli.RunAsync(
            ["replay", "-", "--json", "--stream", EventsKafka.Topic, .. options], string.Join(
                '\n', events), new() { ["TZ"] = "Pacific/Chatham" });

        // A day with another day's events would have 26 nodes.
        Assert.Equal([0, 25], replay.Json().Select(result => result.GetProperty("nodes").GetInt32()).Distinct().Order());
        Assert.Equal(
            ["2024-03-30T23", "2024-03-31T22", "2024-10-26T22", "2024-10-27T23"],
            ((int[])[2, 3, 212, 213]).Select(day => replay.Json()[day].GetProperty("time").GetString()![..13]));
        await ExpectFromWorkerAsync(events, options, replay.OutputLines[..215]);
    }

    private static async Task ExpectFromWorkerAsync(string[] messages, string[] options, string[] expected)
    {
        using var kafka = new EventsKafka();
        for (var partition = 0; partition < EventsKafka.Partitions; partition++)
        {
            await kafka.SendAsync(partition, messages.Where((_, index) => index / 2 % EventsKafka.Partitions == partition));
        }

        using var worker = await kafka.StartWorkerAsync([.. options, "--grace", "1s"]);
        await Wait.UntilAsync(() => kafka.Results.Length >= expected.Length, () => worker.Log);

        Assert.Equal(expected, kafka.Results.Take(expected.Length).Select(result => result.GetRawText()));
        Assert.Empty(await kafka.DeadLettersAsync());
    }
}
