using System.Net;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Delivery;

/// <summary>What operators and brokers do to the topics and the group.</summary>
public sealed class TopicChangeTests
{
    [Fact]
    public async Task Worker_StateCopiedIntoATopicWhereAWorkerOnceStarted_CarriesOn()
    {
        var snapshots = TestStreams.Of("mail", 6);
        using TestKafka old = TestKafka.OnMock(partitions: 2), restored = TestKafka.OnMock(partitions: 2);
        await old.SendAsync(snapshots[..5]);
        using (WorkerProcess first = await old.StartWorkerAsync(), stray = await restored.StartWorkerAsync())
        {
            await first.UntilMetricsAsync(metrics => metrics["snapshot_duration_seconds_count"] == 5);
            await stray.UntilReadyAsync();
            await Task.WhenAll(first.StopAsync(), stray.StopAsync());
        }

        await old.CopyAsync(old.Topics.State, restored, restored.Topics.State);
        await restored.SendAsync(snapshots[5..]);
        using var worker = await restored.StartWorkerAsync();

        await Wait.UntilAsync(() => restored.Results.Count > 0, () => worker.Log);
        Assert.Equal([5], restored.Sequences);
    }

    [Fact]
    public async Task Worker_InputDeletedByRetentionAndThenAltogether_CountsTheLossAndDoesNotRecreateTheTopic()
    {
        var snapshots = TestStreams.Of("mail", 6);
        using var kafka = TestKafka.OnMock(partitions: 1);
        await kafka.SendAsync(snapshots[..1]);
        using (var first = await kafka.StartWorkerAsync())
        {
            await Wait.UntilAsync(() => kafka.Committed() == 1, () => first.Log);
            await first.StopAsync();
        }

        foreach (var snapshot in snapshots[1..])
        {
            await kafka.SendAsync([snapshot]);
        }

        kafka.Mock.DeleteRecords(kafka.Topics.Snapshots, 0, before: 4);
        using var worker = await kafka.StartWorkerAsync("Topics:Create=false");
        await worker.UntilMetricsAsync(metrics => metrics["input_lost_total"] == 3);
        Assert.Equal(1, (await worker.MetricsAsync())["topic_risk{risk=\"state-single-replica\"}"]);
        Assert.Contains("graph.state has one replica", worker.Log, StringComparison.Ordinal);

        kafka.Mock.DeleteTopic(kafka.Topics.Snapshots);
        await worker.Process.WaitForTextAsync("the topic graph.snapshots cannot be read");
        using var admin = new Clients(kafka.Settings.Kafka, NullLogger.Instance).Admin();
        Assert.DoesNotContain(admin.GetMetadata(TimeSpan.FromMinutes(1)).Topics, topic => topic.Topic == kafka.Topics.Snapshots);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await worker.GetAsync("readyz")).Status);
    }

    [Fact]
    public async Task Worker_OnAnotherInputWithTheStateOfOneThatRuns_GivesWayAndTheFirstGoesOn()
    {
        var snapshots = TestStreams.Of("mail", 3);
        using var kafka = TestKafka.OnMock(partitions: 1);
        kafka.Mock.CreateTopic("other", 1);
        using var first = await kafka.StartWorkerAsync();
        await first.UntilReadyAsync();
        using var second = await kafka.StartWorkerAsync("Topics:Snapshots=other");
        await second.UntilReadyAsync();

        await kafka.SendAsync(snapshots[..2]);
        await Wait.UntilAsync(() => kafka.Committed() == 2, () => first.Log);
        await kafka.SendAsync(
            [kafka.Message("chat", SnapshotJson.Write(TestStreams.Of("chat", 1)[0])) with { Target = new("other", 0) }]);
        var ended = await second.Process.WaitForExitAsync();
        await kafka.SendAsync(snapshots[2..]);
        await Wait.UntilAsync(() => kafka.Committed() == 3, () => first.Log);

        Assert.True(ended.ExitCode == 2, ended.Error);
        Assert.Contains("is running, and keeps its state in graph.state too", ended.ErrorLines[^1], StringComparison.Ordinal);
        Assert.Empty(TestStreams.Results(snapshots).Except((await kafka.Results.CatchUpAsync()).Values));
    }

    [Fact]
    public async Task Worker_TooFewReplicas_SaysSoAndCarriesOnAfterwards()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        await kafka.SendAsync(TestStreams.Of("mail", 1));

        // The claim gets through.
        kafka.Mock.Fail(MockCluster.Produce, ErrorCode.NoError);
        kafka.Mock.KeepFailing(MockCluster.Produce, ErrorCode.NotEnoughReplicas);
        using var worker = await kafka.StartWorkerAsync();
        await worker.Process.WaitForTextAsync("a write to graph.results has waited");

        Assert.True(await worker.IsBlockedAsync("write"));
        kafka.Mock.StopFailing(MockCluster.Produce);
        await Wait.UntilAsync(() => kafka.Committed() == 1, () => worker.Log);
        await worker.UntilReadyAsync();
    }

    [Fact]
    public async Task Workers_UnderTheConsumerProtocol_WaitForAKilledStaticMemberAndAreReadyWithoutPartitions()
    {
        string[] settings =
            ["Kafka:Client:group.protocol=consumer", "Kafka:Client:session.timeout.ms=", "Kafka:Client:heartbeat.interval.ms="];
        using var kafka = TestKafka.OnMock(partitions: 1);
        await kafka.SendAsync(TestStreams.Of("mail", 2));
        kafka.Mock.Fail(MockCluster.ConsumerGroupHeartbeat, ErrorCode.UnreleasedInstanceId);
        using var first = await kafka.StartWorkerAsync([.. settings, "Kafka:Client:group.instance.id=first"]);
        await Wait.UntilAsync(() => kafka.Committed() == 2, () => first.Log);

        using var second = await kafka.StartWorkerAsync(settings);

        await Task.WhenAll(second.UntilReadyAsync(), first.UntilReadyAsync());
        Assert.Equal(1, Fleet.PartitionsIn(await first.MetricsAsync()) + Fleet.PartitionsIn(await second.MetricsAsync()));
    }

    [Fact]
    public async Task Worker_PartitionsAddedToTheInput_ServesTheOldOnesSaysWhatToRunAndThenServesTheNew()
    {
        var script = Environment.GetEnvironmentVariable("MULTIRDPG_TEST_KAFKA_TOPICS");
        Assert.SkipWhen(string.IsNullOrEmpty(script), "This needs the Kafka that .ci/run starts.");
        using var kafka = await TestKafka.OnRealBrokerAsync();
        var command = $"--alter --topic {kafka.Topics.State} --partitions 3";
        using (var first = await kafka.StartWorkerAsync())
        {
            await first.UntilReadyAsync();
            await RunAsync($"--alter --topic {kafka.Topics.Snapshots} --partitions 3");
            await first.Process.WaitForTextAsync(command);
            await first.StopAsync();
        }

        await kafka.SendAsync(0, "old", SnapshotJson.Write(TestStreams.Of("old", 1)[0]));
        kafka.RefreshInput();
        await kafka.SendAsync(2, "new", SnapshotJson.Write(TestStreams.Of("new", 1)[0]));
        using var worker = await kafka.StartWorkerAsync();
        await worker.UntilMetricsAsync(metrics => metrics["streams"] == 1);
        Assert.Contains(command, (await worker.GetAsync("readyz")).Body, StringComparison.Ordinal);

        await RunAsync(command);
        await Wait.UntilAsync(() => kafka.Sequences.Count() == 2, () => worker.Log);
        await worker.UntilReadyAsync();

        async Task RunAsync(string arguments)
        {
            using var topics = Cli.StartProgram(script, arguments.Split(' '));
            Assert.Equal(0, (await topics.WaitForExitAsync()).ExitCode);
        }
    }
}
