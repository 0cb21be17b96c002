using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Formats;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>A worker takes over from release 0.2.0. Never write the fixture anew.</summary>
public sealed class UpgradeTests
{
    private const int Minutes = 14;

    private static readonly Outgoing[] Fixture =
    [
        .. File.ReadLines(Path.Combine(Outside.Repository, "tests/MultiRdpg.Monitor.Tests/Worker/Events/release-0.2.0.txt"))
            .Where(line => !line.StartsWith('#')).Select(line => line.Split(' '))
            .Select(words =>
                new Outgoing(new TopicPartition(words[0], int.Parse(words[1], null)), Bytes(words[2]), Bytes(words[3]))),
    ];

    [Fact]
    public async Task Worker_OnThePiecesCheckpointsAndStateOf020_RefusesAnotherGridAndCarriesOnWithTheSame()
    {
        using var kafka = TestKafka.OnMock(partitions: 1, clientSettings: EventsKafka.ClientSettings);
        kafka.Mock.CreateTopic("calls", 2);
        kafka.Mock.CreateTopic("graph.pieces", 3);
        var later =
            from second in Enumerable.Range(0, (60 * Minutes) + 50).Where(second => second > 590 && second % 2 == 0)
            from partition in Enumerable.Range(0, 2)
            let json =
                new { time = 1704067200 + second, org = second % 4 == 0 ? "mail" : "chat", source = "x", target = $"{partition}" }
            select new Outgoing(new TopicPartition("calls", partition), null, JsonSerializer.SerializeToUtf8Bytes(json));
        await kafka.SendAsync([.. Fixture, .. later]);

        using var refused = await StartAsync("1h");
        using var worker = await refused.Process.WaitForExitAsync() is { ExitCode: 2 }
            ? await StartAsync("1m")
            : throw new InvalidOperationException(refused.Log);
        await Wait.UntilAsync(() => kafka.Sequences.Count(sequence => sequence == Minutes - 1) == 2, () => worker.Log);

        // The group has no offsets here, so the last rounds are repeated too.
        var events = Fixture.Concat(later).Where(sent => sent.Target.Topic == "calls")
            .Select(sent => Encoding.UTF8.GetString(sent.Value!));
        var expected = new Saved(string.Join('\n', events), "--every 1m --columns stream=org", "calls.jsonl").Snapshots();
        var made = (await kafka.Tail(kafka.Topics.Snapshots).CatchUpAsync()).Records
            .Select(record => SnapshotJson.Parse(record.Message.Value, null, new()).Snapshot!);
        Assert.Equal(expected.Take(2 * Minutes).Select(Show).Order(), made.Select(Show).Distinct().Take(2 * Minutes).Order());
        Assert.Equal([9, 9, 10, 10, 11, 11, 12, 12, 13, 13], kafka.Sequences.Order().Take(10));
        Assert.Empty((await kafka.DeadLetters.CatchUpAsync()).Values);

        Task<WorkerProcess> StartAsync(string every) => WorkerProcess.StartAsync(
            ["--events", "calls", "--every", every, "--grace", "30s", "--columns", "stream=org", "--weighted"],
            kafka.EnvironmentWith("Detector:Window=16", "Detector:Permutations=0"));

        static string Show(Streaming.Snapshot snapshot) =>
            $"{snapshot.Time:O} {snapshot.Stream} {Saved.ShowWeighted(snapshot.Graph)}";
    }

    [Fact]
    public void Cut_AnUnfinishedRoundOf020_RefusesWhatThatReleaseRefused()
    {
        // Two fast events made the last one late. Its dead letter may have been sent, or the pieces without it.
        var cluster = new SimulatedCluster(partitions: 1);
        cluster.Send(0, -100, -99, -20, -20, -98);
        var (layout, now) = (new EventsLayout(1, 1, SimulatedCluster.PiecesPartitions, 0), cluster.Clock.UtcTicks);
        var (watermark, decoding) = (cluster.Clock.AddSeconds(-25).UtcTicks, CutRules.Of(cluster.Settings).Decoding);
        var after = new CutState { Offset = 5, Watermark = watermark, Decoding = decoding };
        cluster.Pieces[PiecesFormat.LogPartition].Add(
            cluster.Format.Write(new Round(0, 1, 0, default, after, now, false, 0, layout)));

        cluster.Run(1);

        Assert.Equal([(0, 4, "late")], cluster.DeadLetters);
        Assert.Equal((-100, 2), cluster.Counts[0]);
    }

    [Fact]
    public void Pieces_OfThisRelease_HaveOnlyTheKindsOf020UnderItsScope()
    {
        var cluster = new SimulatedCluster(partitions: 1, "Events:Columns=source-community=target");
        cluster.Send(0, Enumerable.Range(-40, 40).Select(second => (double)second));
        cluster.Run(10);

        var scope = Fixture.First(record => record.Target.Topic == "graph.pieces").Value![..8];
        var kinds = cluster.Pieces.SelectMany(records => records)
            .ToLookup(value => value.AsSpan().StartsWith(scope), value => (char)value[8]);
        Assert.Equal(("CPRW", "L"), (string.Concat(kinds[true].Distinct().Order()), string.Concat(kinds[false].Distinct())));
    }

    private static byte[]? Bytes(string base64) => base64 == "-" ? null : Convert.FromBase64String(base64);
}
