using System.Text.Json;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>Random events, partitionings, kills, rival owners and clock ticks. MULTIRDPG_TEST_SEEDS tries more of them.</summary>
public sealed class ExactlyOnceTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("MULTIRDPG_TEST_SEEDS"), out var n)
        ? n : 60;

    [Fact]
    public void Stages_UnderAnyInterleaving_PutEachEventInOneSnapshotOrOneDeadLetter()
    {
        var (events, refused, repeats) = (0, new List<string>(), 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var (cluster, sent) = Simulate(new Random(seed));
            var snapshots = cluster.Snapshots;
            var counted = snapshots.SelectMany(snapshot => snapshot.Graph.WeightedEdges.Select(edge => (snapshot, edge)))
                .ToLookup(found => found.edge.Target);
            foreach (var (id, partition, offset, stream, time) in sent)
            {
                var letters = cluster.DeadLetters.Count(letter => (letter.Partition, letter.Offset) == (partition, offset));
                Assert.True(letters + counted[id].Count() == 1,
                    $"Seed {seed}: {id} has {letters} dead letters, {counted[id].Count()} edges.");
                Assert.All(counted[id], found => Assert.Equal(
                    (stream, cluster.Grid.StartOf(time.UtcTicks), 2.0),
                        (found.snapshot.Stream, found.snapshot.Time.UtcTicks, found.edge.Weight)));
            }

            // The pair that all events share weighs as much as their own pairs together.
            Assert.All(snapshots, snapshot =>
                Assert.Equal(0, snapshot.Graph.WeightedEdges.Sum(edge => edge.Target == "all" ? -edge.Weight : edge.Weight)));

            // A copy never differs, and no interval is skipped or out of order.
            Assert.All(snapshots.GroupBy(snapshot => snapshot.Stream), stream => Assert.All(
                stream.Zip(stream.Skip(1)),
                    step => Assert.Equal(cluster.Grid.Length, (step.Second.Time - step.First.Time).Ticks)));
            Assert.All(cluster.Events.Index(),
                partition => Assert.Equal(partition.Item.High, cluster.Committed(true, partition.Index)));
            (events, repeats) = (events + sent.Count, repeats + cluster.Sent.Count - snapshots.Count);
            refused.AddRange(cluster.DeadLetters.Select(letter => letter.Reason));
        }

        Assert.Equal(["bad-json", "future-time", "late"], refused.Distinct().Order());
        Assert.InRange(refused.Count, 1, events / 2);
        Assert.True(repeats > 0);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{Seeds} seeds: {events} events, {refused.Count} refused, {repeats} repeats.");
    }

    private static (SimulatedCluster, List<(string Id, int Partition, long Offset, string Stream, DateTimeOffset Time)>) Simulate(
        Random random)
    {
        var cluster = new SimulatedCluster(random.Next(1, 5), $"Events:Grace={random.Next(0, 15)}s", "Events:Columns=stream=org");
        cluster.ReadLength = () => random.Next(8);
        var sent = new List<(string, int, long, string, DateTimeOffset)>();
        var (stages, lag, latest) =
            (new List<IEnumerator<int>>(), TimeSpan.FromDays(random.Next(2) * 400), DateTimeOffset.MinValue);
        var (killChance, busy) = (random.NextDouble() * 0.03, random.Next(1, cluster.Events.Count + 1));
        var isSilent = false;
        for (var step = 0; step < 4000; step++)
        {
            // Each stage has two places, so an earlier owner may go on beside a later one.
            while (stages.Count < 2 * (cluster.Events.Count + SimulatedCluster.PiecesPartitions - 1))
            {
                stages.Add(Start(stages.Count / 2));
            }

            var place = random.Next(stages.Count) & (random.Next(5) == 0 ? ~0 : ~1);
            stages[place] = random.NextDouble() < killChance ? Start(place / 2) : stages[place];
            for (var effects = random.Next(1, 6); effects > 0 && stages[place].MoveNext() && stages[place].Current > 0; effects--)
            {
            }

            cluster.Elapsed += TimeSpan.FromSeconds(random.NextDouble() * 0.15);
            if (random.Next(3000) == 0)
            {
                // A long stop of the workers, during which no event happened.
                (cluster.Elapsed, lag) = (cluster.Elapsed + TimeSpan.FromHours(2), lag + TimeSpan.FromHours(2));
            }

            if (random.Next(4000) == 0)
            {
                cluster.Events.Add(new());
                busy = cluster.Events.Count;
            }

            isSilent ^= random.Next(isSilent ? 400 : 900) == 0;
            if (!isSilent && random.Next(10) == 0)
            {
                Produce();
            }
        }

        cluster.ReadLength = () => int.MaxValue;
        var waitedUntil = cluster.Elapsed + TimeSpan.FromHours(1);
        while (cluster.Elapsed < waitedUntil && !cluster.Sent.Exists(made => made.Snapshot.Time > latest.AddSeconds(20)))
        {
            cluster.Run(30);
        }

        return (cluster, sent);

        IEnumerator<int> Start(int stage) => stage < SimulatedCluster.PiecesPartitions - 1
            ? cluster.Join(stage + 1)
            : cluster.Cut(stage - SimulatedCluster.PiecesPartitions + 1);

        void Produce()
        {
            var (id, partition, stream) = ($"e{sent.Count}", random.Next(busy), $"s{random.Next(3)}");
            var shift = random.Next(40) switch
            {
                0 => TimeSpan.FromSeconds(-random.Next(60)),
                1 when random.Next(4) == 0 => TimeSpan.FromSeconds(random.Next(200)),
                2 => TimeSpan.FromDays(800),
                _ => -random.NextDouble() * TimeSpan.FromTicks(cluster.Grid.Grace),
            };
            var time = DateTimeOffset.FromUnixTimeMilliseconds((cluster.Clock - lag + shift).ToUnixTimeMilliseconds());
            var json =
                JsonSerializer.Serialize(new { time, org = stream, source = "a", target = new[] { id, "all" }, weight = 2 });
            sent.Add((id, partition, cluster.Events[partition].High, stream, time));
            cluster.Events[partition].Append(random.Next(50) == 0 ? json[..^1] : json);
            latest = shift.Days == 0 && time > latest ? time : latest;
        }
    }
}
