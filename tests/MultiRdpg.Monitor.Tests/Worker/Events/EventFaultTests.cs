using System.Globalization;
using System.Text;
using System.Text.Json;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>Real workers on events that kcat sends, under kills and outages. MULTIRDPG_TEST_KILLS makes the run longer.</summary>
public sealed class EventFaultTests : IDisposable
{
    private const int HoursPerBatch = 3;
    private const string CommunitiesTopic = "communities";

    private static readonly int Kills =
        int.Parse(Environment.GetEnvironmentVariable("MULTIRDPG_TEST_KILLS") ?? "2", CultureInfo.InvariantCulture);

    private static readonly DateTimeOffset Start = new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly string[] Options =
    [
        "--every", "1h", "--columns", "time=at,source=call.from,target=call.to,weight=bytes,stream=org,source-community=team",
        "--weighted", "--directed", "--permutations", "0",
    ];

    private readonly EventsKafka _events = new(brokers: 3);
    private readonly Random _random = new(14);
    private readonly List<string> _sent = [];
    private readonly List<WorkerProcess> _workers = [];
    private string _lastLog = "";
    private int _hours;

    private string Log => string.Join("\n----\n", _workers.Select(worker => worker.Log).Prepend(_lastLog));

    [Fact]
    public async Task Workers_KilledJoinedFrozenAndCutOff_GiveExactlyTheResultsOfReplay()
    {
        var kcat = Outside.Program("kcat");
        _events.Kafka.Mock.CreateTopic(CommunitiesTopic, EventsKafka.Partitions);
        _events.Kafka.Mock.SetLatency(10);
        await AddWorkerAsync();
        for (var kill = 1; kill <= Kills; kill++)
        {
            await UntilBusyAsync(kcat);
            Kill(_workers[_random.Next(_workers.Count)]);
            await AddWorkerAsync();
            if (kill % 10 == 1)
            {
                await AddWorkerAsync();
            }
            else if (kill % 10 == 2)
            {
                await CutOffAsync(kcat, broker: kill % 20 == 2 ? -1 : _random.Next(1, 4));
            }
            else if (kill % 10 == 4)
            {
                await FreezeAsync(kcat);
            }
            else if (kill % 10 == 6)
            {
                await _workers[0].StopAsync();
                Kill(_workers[0]);
            }
        }

        // The last hour stays open, since no event has passed its end.
        await SendAsync(kcat, Math.Max(HoursPerBatch, 60 - _hours));
        var expected = await EventsKafka.ReplayAsync(_sent, [.. Options, "--to", $"{Start.AddHours(_hours - 1):O}"]);
        await _events.Kafka.ExpectResultsAsync(expected, () => Log);
        await Wait.UntilAsync(() => Task.FromResult(_events.Committed() == _sent.Count), () => Log, everyMilliseconds: 500);
        Assert.Empty(await _events.DeadLettersAsync());
        await ExpectCommunitiesAsync(expected);
        var alerts = expected.Count(result => result.Contains("\"status\":\"change\"", StringComparison.Ordinal));
        Assert.InRange(alerts, 1, expected.Length / 4);
        var (pieces, snapshots) = (_events.Kafka.Tail("graph.pieces"), _events.Kafka.Tail(_events.Kafka.Topics.Snapshots));
        var records = (await pieces.CatchUpAsync()).Records.Where(record => record.Message.Key is not null).ToList();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{Kills} kills: {_sent.Count} events, {expected.Length} results, {alerts} alerts. Sent again: "
            + $"{records.Count - records.DistinctBy(record => Convert.ToHexString(record.Message.Value!)).Count()} pieces, "
            + $"{(await snapshots.CatchUpAsync()).Count - expected.Length} snapshots.");
    }

    public void Dispose()
    {
        _workers.ToList().ForEach(Kill);
        _events.Dispose();
    }

    private async Task AddWorkerAsync() => _workers.Add(await WorkerProcess.StartAsync(
        ["--events", EventsKafka.Topic, .. Options], _events.Kafka.EnvironmentWith($"Topics:Communities={CommunitiesTopic}")));

    // One record for each result whose communities have a new revision, and a repeat of it never differs.
    private async Task ExpectCommunitiesAsync(string[] results)
    {
        var changes = results.Select(result => ResultJson.Parse(Encoding.UTF8.GetBytes(result))).GroupBy(result => result.Stream)
            .SelectMany(stream => stream.Prepend(null).Zip(stream))
            .Where(step => step.First?.Communities?.Revision != step.Second.Communities?.Revision)
            .Select(step => $"{step.Second.Stream} {step.Second.Sequence} {step.Second.Communities!.Count}").ToList();
        var records = (await _events.Kafka.Tail(CommunitiesTopic).CatchUpAsync()).Values.Distinct()
            .Select(value => JsonElement.Parse(value)).Select(record => $"{record.GetProperty("stream")} "
                + $"{record.GetProperty("sequence")} {record.GetProperty("communities").GetArrayLength()}");

        Assert.InRange(changes.Count, 6, results.Length / 2);
        Assert.Equal(changes.Order(), records.Order());
    }

    private void Kill(WorkerProcess worker)
    {
        _workers.Remove(worker);
        worker.Dispose();
        _lastLog = worker.Log;
    }

    /// <summary>
    /// Sends a batch, and returns at a seeded point of the work on it: in a round, in the join, or in the detector.
    /// </summary>
    private async Task UntilBusyAsync(string kcat)
    {
        var watched = _events.Kafka.Tail(_random.Next(3) == 0 ? _events.Kafka.Topics.Snapshots : "graph.pieces");
        var before = watched.Records.Count(record => record.Message.Key is not null);
        var further = _random.Next(1, 5);
        await SendAsync(kcat, HoursPerBatch);
        await Wait.UntilAsync(
            () => watched.Records.Count(record => record.Message.Key is not null) >= before + further, () => Log);
    }

    private async Task CutOffAsync(string kcat, int broker)
    {
        await UntilBusyAsync(kcat);
        _events.Kafka.Mock.SetUp(false, broker);
        await Wait.UntilAsync(async () => (await Task.WhenAll(_workers.Select(worker => worker.GetAsync("readyz"))))
            .Any(ready => ready.Body.Contains("answer", StringComparison.Ordinal)), () => Log);
        _events.Kafka.Mock.SetUp(true, broker);
    }

    // A worker that wakes after its partitions were given away still believes that it owns them.
    private async Task FreezeAsync(string kcat)
    {
        await UntilBusyAsync(kcat);
        _workers[0].Process.Signal("STOP");
        await SendAsync(kcat, HoursPerBatch);
        var latest = Start.AddHours(_hours - 2);
        await Wait.UntilAsync(
            () => Task.FromResult(_events.Results.Count(result => result.GetProperty("time").GetDateTimeOffset() == latest) == 3),
                () => Log);
        _workers[0].Process.Signal("CONT");
    }

    private async Task SendAsync(string kcat, int hours)
    {
        // Each event is delayed by up to four minutes, which is within the default grace of five.
        var batch = Enumerable.Range(_hours, hours).SelectMany(EventsIn).OrderBy(sent => sent.Time.AddSeconds(_random.Next(240)))
            .ToList();
        using var producer = Cli.StartProgram(
            kcat, ["-P", "-b", _events.Kafka.Mock.Brokers, "-t", EventsKafka.Topic, "-K", "|", "-X", "enable.idempotence=true"]);
        await producer.Input.WriteAsync(string.Concat(batch.Select(sent => $"{sent.Sender}|{sent.Json}\n")));
        producer.Input.Close();
        Assert.Equal(0, (await producer.WaitForExitAsync()).ExitCode);
        _sent.AddRange(batch.Select(sent => sent.Json));
        _hours += hours;
    }

    // "late" starts at hour 7. "mail" is silent for some hours of each 50, and has two recipients. Weights have decimals.
    private IEnumerable<(DateTimeOffset Time, string Sender, string Json)> EventsIn(int hour) =>
        from org in new[] { "shop", "mail", "late" }
        where !(org == "late" && hour < 7) && !(org == "mail" && hour % 50 is >= 42 and < 48)
        from _ in Enumerable.Range(0, 120)
        let time = Start.AddHours(hour).AddMilliseconds(_random.Next(3_600_000))
        let sender = _random.Next(16)
        let to = org == "mail" ? $"[\"u{(sender + 1) % 16}\", {_random.Next(4)}]" : $"\"u{(sender + 1 + _random.Next(3)) % 16}\""
        let at = sender % 2 == 0 ? $"{time.ToUnixTimeMilliseconds()}" : $"\"{time.ToOffset(TimeSpan.FromHours(2)):O}\""
        select (time, $"u{sender}",
            $$"""{"at":{{at}},"org":"{{org}}","call":{"from":"u{{sender}}","to":{{to}}},"""
            + $$"""
                "team":"t{{(sender + (hour / 30)) % 16 / 6}}","bytes":{{_random.Next(1, 9999) / 10.0}}}
                """);
}
