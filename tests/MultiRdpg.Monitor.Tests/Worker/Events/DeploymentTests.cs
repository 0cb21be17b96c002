using Confluent.Kafka;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>What operators do to a deployment that is running on events.</summary>
public sealed class DeploymentTests : IDisposable
{
    private static readonly string[] Options = ["--every", "1m", "--grace", "5s", "--permutations", "0"];

    private readonly EventsKafka _events = new();

    [Fact]
    public async Task Worker_ASecondDeploymentOrAnotherGrid_IsRefusedBeforeItWritesUnlessItHasAName()
    {
        using var first = await StartAsync();
        _events.Kafka.Mock.CreateTopic("mails", 1);
        (string Says, string[] Arguments, string[] Settings)[] clashes =
        [
            ("the group multirdpg is already cutting the events of calls", ["--events", "mails", "--every", "1m"], []),
            ("has cut calls with --every 1m", ["--events", "calls", "--every", "1h"], []),
            ("already cuts events into graph.snapshots", ["--events", "calls", "--every", "10s", "--group", "trial"], []),
            ("already cuts events into graph.snapshots", ["--events", "calls", "--every", "1m", "--group", "b"],
                ["Topics:Pieces=b"]),
        ];
        await Task.WhenAll(clashes.Select(async clash =>
        {
            using var refused = await WorkerProcess.StartAsync(clash.Arguments, _events.Kafka.EnvironmentWith(clash.Settings));
            var ended = await refused.Process.WaitForExitAsync();
            Assert.True(ended.ExitCode == 2, ended.Error);
            Assert.Contains(clash.Says, ended.ErrorLines[^1], StringComparison.Ordinal);
            Assert.Contains("--name", ended.ErrorLines[^1], StringComparison.Ordinal);
            Assert.DoesNotContain("This worker's partitions", ended.Error, StringComparison.Ordinal);
        }));

        // It reads the topic again from its start.
        using var trial = await _events.StartWorkerAsync("--name", "trial", "--every", "2m", "--permutations", "0");
        await trial.UntilMetricsAsync(metrics => metrics.GetValueOrDefault("snapshots_total{stream=\"calls\"}") == 2);
        Assert.Equal(2, (await _events.Kafka.Tail("trial.results").CatchUpAsync()).Values.Distinct().Count());
        Assert.All(_events.Results.Take(5), result => Assert.Equal(12, result.GetProperty("edges").GetInt32()));

        // The pieces topic shows no lag, in the log's partition either.
        using var reader = _events.Kafka.Reader();
        await Wait.UntilAsync(
            () => Task.FromResult(reader.Committed(Enumerable.Range(0, 4).Select(Pieces), TimeSpan.FromMinutes(1))
                .TrueForAll(
                    place => place.Offset == reader.QueryWatermarkOffsets(place.TopicPartition, TimeSpan.FromMinutes(1)).High)),
            () => first.Log);

        static TopicPartition Pieces(int partition) => new("graph.pieces", partition);
    }

    [Fact]
    public async Task Worker_TheTopicMadeAnewWithFewerPartitionsWhileItRuns_CountsTheLossAndSaysWhatToRun()
    {
        using var worker = await StartAsync();

        _events.Kafka.Mock.DeleteTopic(EventsKafka.Topic);
        _events.Kafka.Mock.CreateTopic(EventsKafka.Topic, 2);

        await worker.UntilMetricsAsync(metrics => metrics["event_gaps_total"] >= 2
            && (metrics["blocked{reason=\"partitions\"}"], metrics["blocked{reason=\"input\"}"]) == (1, 0));
        Assert.Contains("--alter --topic calls --partitions 4", (await worker.GetAsync("readyz")).Body, StringComparison.Ordinal);
    }

    public void Dispose() => _events.Dispose();

    private async Task<WorkerProcess> StartAsync()
    {
        foreach (var partition in Enumerable.Range(0, EventsKafka.Partitions))
        {
            await _events.SendAsync(
                partition, Enumerable.Range(0, 170).Select(step => SimulatedCluster.Event(2 * step, $"n{partition}-{step % 3}")));
        }

        var worker = await _events.StartWorkerAsync(Options);
        await Wait.UntilAsync(() => _events.Results.Length >= 5, () => worker.Log);
        return worker;
    }
}
