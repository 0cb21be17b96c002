using System.Net;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Monitor.Tests.Worker.Delivery;

public sealed class RestartTests
{
    [Fact]
    public async Task Restart_WithNoOffsetsAndAnotherWindow_ShowsTheSameGaugesSkipsWhatIsCoveredAndKeepsTheHistory()
    {
        var snapshots = TestStreams.Of("mail", 40);
        using var kafka = TestKafka.OnMock();
        await kafka.SendAsync(snapshots[..^1]);
        using var first = await kafka.StartWorkerAsync();
        var before = await first.UntilMetricsAsync(metrics => metrics["snapshot_duration_seconds_count"] == 39);
        await first.StopAsync();

        using var second = await kafka.StartWorkerAsync("Kafka:Group=another", "Detector:Window=24");
        var after = await second.UntilMetricsAsync(metrics => metrics["skipped_total{reason=\"covered\"}"] == 39);
        await kafka.SendAsync(snapshots[^1..]);
        await Wait.UntilAsync(() => kafka.Results.Count >= 40, () => second.Log);

        Assert.Contains("last_change_timestamp_seconds{stream=\"mail\"}", before);

        // Only the cost of a full window follows the settings.
        const string Cost = "window_bytes{stream=\"mail\"}";
        Assert.Equal(before[Cost] * 24 / 16, after[Cost], tolerance: 1);
        before[Cost] = after[Cost];
        Assert.Equal(Gauges(before), Gauges(after));
        var last = ResultJson.Parse(kafka.Results.Records[39].Message.Value);
        Assert.Equal((39, 17, Streaming.StreamStatus.Stable), (last.Sequence, last.Window, last.Status));
        Assert.Contains("written with window=16, and is carried on with window=24", second.Log, StringComparison.Ordinal);

        static Dictionary<string, double> Gauges(Dictionary<string, double> metrics) =>
            metrics.Where(series => series.Key.Contains("{stream=", StringComparison.Ordinal)
                && !series.Key.Contains("_total", StringComparison.Ordinal)).ToDictionary();
    }

    [Fact]
    public async Task Start_StateOfALaterRelease_HoldsOnlyThatPartitionUntilToldToReset()
    {
        using var kafka = TestKafka.OnMock(partitions: 2);
        var key = new StateKey(new(RecordKind.Head, 0, 0, "held", 1), 0).ToBytes();
        await kafka.SendAsync([new Outgoing(new TopicPartition("graph.state", 0), key, Envelope.Seal(key, "new"u8, version: 2))]);
        Streaming.Snapshot[] snapshots = [TestStreams.Of("held", 1)[0], TestStreams.Of("free", 1)[0]];
        await kafka.SendAsync(snapshots.Select((snapshot, partition) =>
            kafka.Message(snapshot.Stream, SnapshotJson.Write(snapshot)) with { Target = new("graph.snapshots", partition) }));

        using var careful = await kafka.StartWorkerAsync();
        await careful.Process.WaitForTextAsync("Partition 0 is held");
        await kafka.ExpectResultsAsync(TestStreams.Results(snapshots[1..]), () => careful.Log);
        await Wait.UntilAsync(
            async () => await careful.GetAsync(
                "readyz") == (HttpStatusCode.ServiceUnavailable, "partition 0: its state cannot be read; see the log\n"),
            () => careful.Log);
        await careful.StopAsync();
        Assert.Contains("format version 2", careful.Log, StringComparison.Ordinal);
        Assert.Single((await kafka.Tail("graph.state").CatchUpAsync()).Records, record => record.Message.Key.SequenceEqual(key));

        using var told = await kafka.StartWorkerAsync("Worker:ResetDamagedState=true");
        await kafka.ExpectResultsAsync(TestStreams.Results(snapshots), () => told.Log);
        Assert.Equal(1, (await told.MetricsAsync())["state_resets_total"]);
    }

    [Fact]
    public async Task Produce_Refused_NeverAdvancesTheOffset()
    {
        var snapshots = TestStreams.Of("mail", 3);
        using var kafka = TestKafka.OnMock(partitions: 1);
        await kafka.SendAsync(snapshots);

        // The claim gets through, and then nothing does.
        kafka.Mock.Fail(MockCluster.Produce, [ErrorCode.NoError, .. Enumerable.Repeat(ErrorCode.TopicAuthorizationFailed, 1000)]);
        using var worker = await kafka.StartWorkerAsync();
        var failing = await worker.UntilMetricsAsync(metrics => metrics["kafka_errors_total{operation=\"produce\"}"] >= 3);

        Assert.Equal((0, 0, 3), (kafka.Committed(), failing["ready"], failing["consumer_lag_messages{partition=\"0\"}"]));
        kafka.Mock.StopFailing(MockCluster.Produce);
        await kafka.ExpectResultsAsync(TestStreams.Results(snapshots), () => worker.Log);
    }

    [Fact]
    public async Task Produce_FatalError_Exits1()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        kafka.Mock.Fail(MockCluster.Produce, ErrorCode.OutOfOrderSequenceNumber);

        using var worker = await kafka.StartWorkerAsync();
        var ended = await worker.Process.WaitForExitAsync();

        Assert.Equal(1, ended.ExitCode);
        Assert.StartsWith("error: ", ended.ErrorLines[^1], StringComparison.Ordinal);
    }
}
