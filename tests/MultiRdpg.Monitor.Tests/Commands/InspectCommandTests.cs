using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats.Times;
using MultiRdpg.Monitor.Tests.Worker.Events;

namespace MultiRdpg.Monitor.Tests.Commands;

public sealed class InspectCommandTests
{
    private const short FindCoordinator = 10;

    private static readonly DateTimeOffset Start = new(2024, 3, 4, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Inspect_AFileWithADailyCycle_PrintsACommandThatWorks()
    {
        var random = new Random(1);
        var rows = string.Join(
            '\n', Enumerable.Range(0, 5 * 24 * 120).Where(step => step / 120 % 24 is > 7 and < 20 || random.Next(5) == 0)
            .Select(step => $"{Start.AddSeconds(30 * step):O},u{random.Next(9)},u{random.Next(9)}")
                .Prepend("when,sender,recipient"));

        var found = Assert.Single((await Cli.RunAsync(["inspect", "-", "--json"], rows)).Json());
        var command = found.GetProperty("command").GetString()!;

        Assert.Equal("multirdpg replay - --every 1h --columns time=when,source=sender,target=recipient --period 24", command);
        Assert.Equal(
            120, (await Cli.RunAsync([.. command.Split(' ')[1..], "--json", "--permutations", "0"], rows)).Json().Length);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(23)]
    public async Task Inspect_ASteadyOfficeWithQuietWeekendsAndAStrayDate_FindsTheWeekAndItsCommandIsQuiet(int days)
    {
        var random = new Random(days);
        var rows = string.Join('\n', Enumerable.Range(0, (days * 1440) + 600).Select(minute => Start.AddMinutes(minute))
            .Where(time =>
                random.NextDouble() < (time is { Hour: >= 8 and < 17, DayOfWeek: > 0 and < DayOfWeek.Saturday } ? 0.9 : 0.02))
            .Select(time => random.Next(40) is var from ? $"{time:O},u{from},u{(from + (5 * random.Next(1, 8))) % 40}" : "")
            .Prepend("1970-01-01,u1,u2").Prepend("time,from,to"));

        var found = Assert.Single((await Cli.RunAsync(["inspect", "-", "--json"], rows)).Json());
        var replay = await Cli.RunAsync([.. found.GetProperty("command").GetString()!.Split(' ')[1..], "--json"], rows);

        Assert.Equal(
            TimeSpan.FromDays(7),
            Interval.Parse(found.GetProperty("every").GetString()!).Length * found.GetProperty("period").GetInt32());
        Assert.Equal(
            (0, found.GetProperty("snapshots").GetInt32()), (found.GetProperty("alerts").GetArrayLength(), replay.Json().Length));
        Assert.DoesNotContain("change", replay.Json().Select(result => result.GetProperty("status").GetString()));
    }

    [Fact]
    public async Task Inspect_AFewRowsOutOfOrder_SaysThatTheyAreTooFewAndShowsTheNotesOfReplay()
    {
        var rows = Enumerable.Range(0, 60).Select(row =>
            $"{Start.AddDays(row * 37 % 60):O},{(row == 0 ? "U" : "u")}{row % 3},u{3 + (row % 4)}");

        var run = await Cli.RunAsync(["inspect", "-"], string.Join('\n', rows.Prepend("time,from,to")));

        Assert.All(["too thin", "\"U0\" and \"u0\" are two nodes", "not in the order of time"], text =>
            Assert.Contains(text, run.Output));
    }

    [Fact]
    public async Task Inspect_AStreamForEachRequest_SaysSo()
    {
        var rows = Enumerable.Range(0, 40).Select(row => $"{Start.AddMinutes(row):O},a,b,r{row}").Prepend("time,from,to,request");

        var run = await Cli.RunAsync(["inspect", "-", "--columns", "stream=request"], string.Join('\n', rows));

        Assert.Contains("40 of its 40 streams have one event", run.Output);
    }

    [Fact]
    public async Task Inspect_ATopic_ShowsFieldsLatenessAndRefusalsAndCommitsNothing()
    {
        using var events = new EventsKafka();
        for (var partition = 0; partition < 2; partition++)
        {
            await events.SendAsync(partition, Enumerable.Range(0, 600).Select(second => JsonSerializer.Serialize(new
            {
                ts = Start.AddSeconds(second % 50 == 49 ? second - 42 : second).ToUnixTimeMilliseconds(),
                call = new { from = $"s{second % 7}", to = $"s{second % 11}" },
            })).Append("not JSON"));
        }

        // A user who may read the topic need have no right on any group.
        events.Kafka.Mock.KeepFailing(FindCoordinator, ErrorCode.GroupAuthorizationFailed);
        var run = await Cli.RunAsync(
            "inspect", "--brokers", events.Kafka.Mock.Brokers, "--events", "calls", "-X", "sasl.password=hidden-word");

        Assert.Equal(
            $"  multirdpg run --brokers {events.Kafka.Mock.Brokers} --events calls -X 'sasl.password=***' --every 1m "
            + "--columns time=ts,source=call.from,target=call.to --grace 2m",
            run.OutputLines[^1]);
        Assert.Contains("2 messages would be refused as bad-json", run.Output, StringComparison.Ordinal);
        Assert.Contains("all within 34 s", run.Output, StringComparison.Ordinal);
        events.Kafka.Mock.StopFailing(FindCoordinator);
        Assert.Equal(0, events.Committed());

        var missing = await Cli.RunAsync("inspect", "--brokers", events.Kafka.Mock.Brokers, "--events", "cals");
        Assert.Equal((2, true), (missing.ExitCode, missing.Error.Contains("no topic \"cals\"", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("inspect", "either a FILE")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls", "--every 1m")]
    [InlineData("run --brokers 127.0.0.1:1 --every 1m", "--events")]
    [InlineData("run --brokers 127.0.0.1:1 --events graph.snapshots --every 1m", "another job")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls --every 60", "60s")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls --every 1m --grace soon", "--grace")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls --every 1m --columns id=n,parent=re", "another partition")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls --every 1m --extract target=(", "--extract")]
    [InlineData("run --brokers 127.0.0.1:1 --events calls --every 1m --columns matrix", "--columns")]
    public async Task Command_AMistakeAboutEvents_GivesOneLineWithTheWayOut(string command, string advice)
    {
        var run = await Cli.RunAsync(command.Split(' '));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(advice, Assert.Single(run.ErrorLines), StringComparison.Ordinal);
    }
}
