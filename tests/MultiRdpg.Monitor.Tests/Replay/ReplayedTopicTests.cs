using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Monitor.Tests.Worker.Events;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Replay;

public sealed class ReplayedTopicTests
{
    private static readonly string[] Options = ["--every", "1h", "--window", "16", "--permutations", "0", "--directed"];

    [Fact]
    public async Task Replay_TopicWithALateAndABadEvent_GivesTheWorkersResultsAndWritesNothing()
    {
        using var events = new EventsKafka();
        var chat = Teams.Chat(EventsKafka.Topic)
            .SelectMany(snapshot => snapshot.Graph.WeightedEdges.Select(edge => Event(snapshot.Time, edge.Source, edge.Target)));
        var late = Event(TestStreams.TimeOf(3), "late", "comer");
        foreach (var partition in chat.Index().GroupBy(each => each.Index % EventsKafka.Partitions, each => each.Item))
        {
            // The last events close the chat's last hour, and their own is left open.
            var last = Enumerable.Range(0, 100)
                .Select(sender => Event(TestStreams.TimeOf(Teams.Length).AddMinutes(10), $"{sender}", "ann"));
            await events.SendAsync(partition.Key, [.. partition.SkipLast(9), late, "{", .. partition.TakeLast(9), .. last]);
        }

        string[] replay = ["replay", "--brokers", events.Kafka.Mock.Brokers, "--events", EventsKafka.Topic, "--json", .. Options];
        var whole = await Cli.RunAsync([.. replay, "--to", $"{TestStreams.TimeOf(Teams.Length):O}"]);
        var part = await Cli.RunAsync([.. replay, "--from", "2024-01-01T05:00Z", "--to", "2024-01-01T08:00Z"]);

        Assert.Equal(0, events.Committed());
        foreach (var topic in events.Kafka.Topics.All)
        {
            Assert.Empty((await events.Kafka.Tail(topic).CatchUpAsync()).Records);
        }

        using var worker = await events.StartWorkerAsync(Options);
        await Wait.UntilAsync(() => events.Results.Length >= Teams.Length, () => worker.Log);
        Assert.Equal(events.Kafka.Results.Values.Distinct().Take(Teams.Length), whole.OutputLines);
        Assert.Contains(whole.OutputLines, line => line.Contains("\"status\":\"change\""));
        Assert.Contains("left out, as a worker would: 4 messages (late), first at partition", whole.Error);
        Assert.Equal(
            whole.Json()[5..8].Select(result => $"{result.GetProperty("time")} {result.GetProperty("edges")}"),
            part.Json().Select(result => $"{result.GetProperty("time")} {result.GetProperty("edges")}"));
    }

    [Theory]
    [InlineData("--events nowhere --every 1h", "the brokers show no topic \"nowhere\"")]
    [InlineData("--events calls --every 1h", "calls has no events in a finished interval")]
    [InlineData("--events calls", "say how long a snapshot is")]
    [InlineData("--events calls --every 1h --separator tab", "--separator says how to read a file")]
    [InlineData("mail.csv", "--brokers is for a topic")]
    public async Task Replay_TopicThatCannotBeReplayed_SaysWhyInOneLine(string options, string reason)
    {
        using var events = new EventsKafka();

        var run = await Cli.RunAsync(["replay", "--brokers", events.Kafka.Mock.Brokers, .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, Assert.Single(run.ErrorLines));
    }

    private static string Event(DateTimeOffset time, string source, string target) =>
        $$"""{"time": "{{time:O}}", "source": "{{source}}", "target": "{{target}}"}""";
}
