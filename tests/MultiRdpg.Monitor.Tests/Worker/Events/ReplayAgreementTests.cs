using System.Text;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Formats;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>
/// The same random events go to the reader of <c>replay</c> and to the stages. MULTIRDPG_TEST_SEEDS tries more.
/// </summary>
public sealed class ReplayAgreementTests
{
    private const string Columns = "time=time,source=source,target=target,weight=weight,stream=org,source-community=team";

    private static readonly int Seeds =
        int.TryParse(Environment.GetEnvironmentVariable("MULTIRDPG_TEST_SEEDS"), out var n) ? n : 12;

    private static readonly string[] OddIds = ["7", "\"ann é 😀\"", "\"a\\\"b\\\\c\"", "\"<b>\"", "123456789012345678"];
    private static readonly string[] OddWeights = ["1", "2.5", "0", "1e3", "\"4\"", "null"];
    private static readonly string[] Bad =
        ["{\"time\": ", "[]", """{"time": "soon", "source": "a", "target": "b", "org": "s0"}"""];

    [Fact]
    public void Stages_SkewedClocksPartsOddValuesAndKills_GiveReplaysSnapshotsAndNoLateEventWithinTheGrace()
    {
        var (events, late, parts) = (0, 0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var cluster = new SimulatedCluster(random.Next(1, 4), $"Events:Columns={Columns}", "Detector:Directed=true");
            var sent = Produce(cluster, random);
            var letters = cluster.DeadLetters.ToLookup(letter => (letter.Partition, letter.Offset), letter => letter.Reason);
            Assert.All(sent, one => Assert.True(
                one.MayBeRefused switch
                {
                    null => !letters[one.Place].Any(),
                    "late" => letters[one.Place].ToList() is [] or ["late"],
                    _ => letters[one.Place].Count() == 1,
                },
                $"Seed {seed}: {one} has the dead letters [{string.Join(", ", letters[one.Place])}]."));

            var accepted = sent.Where(one => !letters[one.Place].Any()).Select(one => one.Json);
            var expected = new Saved(string.Join('\n', accepted), $"--every 10s --columns {Columns}", "calls.jsonl").Snapshots();
            var made = cluster.Snapshots.Where(snapshot => snapshot.Time <= expected[^1].Time).ToList();
            Assert.Equal(Show(expected), Show(made));

            // The detector's stage gets the first stream's snapshots in parts, each in any order.
            var first = made.FindAll(snapshot => snapshot.Stream == "s0");
            var messages = first.SelectMany(snapshot => SnapshotParts.Of(snapshot, 600).OrderBy(_ => random.Next()))
                .Select((value, offset) => new Incoming(0, offset, null, value)).ToList();
            var watcher = new StreamWatcher("s0", null, cluster.Settings, () => true);

            // A file may end within its last interval. A topic goes on, so there that interval is whole.
            var whole = expected.Where(snapshot => snapshot.Stream == "s0")
                .Select(snapshot => snapshot with { IsPartial = false });
            Assert.Equal(
                TestStreams.Results(whole, cluster.Settings.Detector),
                messages.SelectMany(message => watcher.Take(message, cluster.Clock, true, TestContext.Current.CancellationToken))
                    .Select(outcome => TestStreams.Json(Assert.IsType<Observed>(outcome).State.Last)));
            (events, parts) = (events + sent.Count, parts + messages.Count - first.Count);
            late += cluster.DeadLetters.Count(letter => letter.Reason == "late");
        }

        Assert.True(late > 0 && parts > 0);
        TestContext.Current.TestOutputHelper!.WriteLine($"{Seeds} seeds: {events} events, {late} late.");
    }

    [Theory]
    [InlineData("2024-03-27T23:00:00Z", "1d")]
    [InlineData("2024-10-23T22:00:00Z", "1d")]
    [InlineData("2024-03-27T23:00:00Z", "6h")]
    [InlineData("2024-10-23T22:00:00Z", "6h")]
    [InlineData("2024-10-23T22:00:00Z", "1h")]
    public void Stages_InAZoneAcrossAChangeOfItsClock_GiveReplaysSnapshots(string start, string every)
    {
        var cluster = new SimulatedCluster(partitions: 2, "Zone=Europe/Berlin", $"Events:Every={every}");
        var from = (DateTimeOffset.Parse(start, null) - SimulatedCluster.Start).TotalSeconds;
        var events =
            Enumerable.Range(0, 7 * 96).Select(step => SimulatedCluster.Event(from + (900 * step), $"n{step % 11}")).ToList();
        using var inMemory = new BacklogCutter(cluster.Settings, partitions: 2, TimeProvider.System);
        var cut = events.SelectMany((json, step) => inMemory.Take(step % 2, new(step / 2, 0, null, Encoding.UTF8.GetBytes(json))))
            .ToList();
        events.Index().ToList().ForEach(sent => cluster.Events[sent.Index % 2].Append(sent.Item));
        cluster.Elapsed += TimeSpan.FromDays(365);
        cluster.Run(3);

        var expected = new Saved(string.Join('\n', events), $"--every {every} --zone Europe/Berlin", "calls.jsonl").Snapshots();
        Assert.InRange(cluster.Snapshots.Count, expected.Length - 4, expected.Length);
        Assert.Equal(Show(expected.Take(cluster.Snapshots.Count)), Show(cluster.Snapshots));
        Assert.Equal(Show(expected), Show([.. cut, .. inMemory.Finish()]));
    }

    private static IEnumerable<string> Show(IEnumerable<Snapshot> snapshots) =>
        snapshots.OrderBy(snapshot => snapshot.Time).ThenBy(snapshot => snapshot.Stream, StringComparer.Ordinal)
            .Select(snapshot =>
            $"{snapshot.Stream} {snapshot.Time:O} {Saved.ShowWeighted(snapshot.Graph)} "
            + string.Join(' ', snapshot.Communities?.OrderBy(member => member.Key, StringComparer.Ordinal).ToList() ?? []));

    /// <summary>Two minutes of twenty hosts, of which up to four have a fast clock and one a slow one.</summary>
    private static List<Sent> Produce(SimulatedCluster cluster, Random random)
    {
        var (sent, fastHosts, ahead) = (new List<Sent>(), random.Next(5), random.Next(2, 90));
        var isDown = random.Next(2) == 0;
        for (var step = 0; step < 240; step++)
        {
            foreach (var host in Enumerable.Range(0, 6).Select(_ => random.Next(20)))
            {
                var delay = host < fastHosts ? -ahead : host == 19 ? 20 * random.NextDouble() : 4.5 * random.NextDouble();
                var time = DateTimeOffset.FromUnixTimeMilliseconds(cluster.Clock.AddSeconds(-delay).ToUnixTimeMilliseconds());
                var (partition, isBad) = (random.Next(cluster.Events.Count), random.Next(100) == 0);
                var json = isBad ? Bad[random.Next(Bad.Length)] : Json(time, host, random);
                sent.Add(
                    new((partition, cluster.Events[partition].Append(json)), json, isBad ? "bad" : delay > 4.5 ? "late" : null));
            }

            // While the worker is down, a backlog builds up.
            isDown ^= random.Next(isDown ? 60 : 30) == 0;
            cluster.Run(isDown ? 0 : 0.5);
            if (isDown)
            {
                cluster.Restart();
                cluster.Elapsed += TimeSpan.FromSeconds(0.5);
            }
        }

        cluster.Run(ahead + 60);
        return sent;
    }

    private static string Json(DateTimeOffset time, int host, Random random)
    {
        var at = host % 2 == 0 ? $"{time.ToUnixTimeMilliseconds()}" : $"\"{time.ToOffset(TimeSpan.FromHours(2)):O}\"";
        var target = random.Next(10) switch
        {
            0 => OddIds[random.Next(OddIds.Length)],
            1 => $"[\"h{random.Next(20)}\", \"list\"]",
            2 => "[]",
            _ => $"\"h{random.Next(20)}\"",
        };
        var weight = OddWeights[random.Next(OddWeights.Length)];
        var (org, team) = (random.Next(2), (host / 7) + (random.Next(9) / 8));
        return $$"""{"time": {{at}}, "org": "s{{org}}", "source": "h{{host}}", "team": "t{{team}}", "target": {{target}}, """
            + $$"""
                "weight": {{weight}}, "unused": {"list": [1, null, "x"]} }
                """;
    }

    private sealed record Sent((int Partition, long Offset) Place, string Json, string? MayBeRefused);
}
