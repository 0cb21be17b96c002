using System.Text;
using System.Text.RegularExpressions;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Worker.Delivery;

public sealed class ShortMemoryTests
{
    private static readonly string[] AllAtOnce = ["Detector:Dimension=8", "Worker:Parallelism=8"];

    [Fact]
    public async Task Worker_MoreWorkAtOnceThanTheHeapHolds_GivesEveryResultAndNoDeadLetter()
    {
        using var kafka = TestKafka.OnMock();
        await SendEightStreamsAsync(kafka);

        using var worker = await kafka.StartWorkerAsync(heapMebibytes: 64, AllAtOnce);
        await Wait.UntilAsync(() => kafka.Sequences.Count() + kafka.DeadLetters.Count >= 32, () => worker.Log);
        await worker.StopAsync();

        Assert.Empty(kafka.DeadLetters.Values);
    }

    [Theory]
    [InlineData(32)]
    [InlineData(48)]
    [InlineData(56)]
    public async Task Worker_AHeapThatMayBeTooSmall_FinishesOrHoldsItsPartitionsAndLosesNothing(int heapMebibytes)
    {
        using var kafka = TestKafka.OnMock();
        await SendEightStreamsAsync(kafka);
        using (var worker = await kafka.StartWorkerAsync(heapMebibytes, AllAtOnce))
        {
            await Wait.UntilAsync(
                () => kafka.Sequences.Count() >= 32 || worker.Process.HasExited
                    || worker.Log.Contains("Blocked (memory)", StringComparison.Ordinal),
                () => worker.Log);
            await worker.StopAsync();
        }

        using var larger = await kafka.StartWorkerAsync(AllAtOnce);
        await Wait.UntilAsync(() => kafka.Sequences.Count() == 32, () => larger.Log);
        Assert.Empty(kafka.DeadLetters.Values);
    }

    [Fact]
    public async Task Worker_ASnapshotThatCannotFit_HoldsItsOffsetSaysWhatItNeedsAndServesTheOtherStreams()
    {
        using var kafka = TestKafka.OnMock(partitions: 1);
        var wide = Graph.FromEdges(Enumerable.Range(0, 30_000).Select(node => ($"{node}", $"{node / 2}")));
        await kafka.SendAsync([new Snapshot("wide", TestStreams.TimeOf(0), wide)]);
        using (var worker = await kafka.StartWorkerAsync(heapMebibytes: 32, "Detector:Dimension=32"))
        {
            await Wait.UntilAsync(
                async () => kafka.DeadLetters.Count > 0 || await worker.IsBlockedAsync("memory"), () => worker.Log);
            await kafka.SendAsync(TestStreams.Of("mail", 3));
            await Wait.UntilAsync(() => kafka.Sequences.Count() == 3, () => worker.Log);

            Assert.Empty(kafka.DeadLetters.Values);
            Assert.Matches("offset 0 .* heap of 32 MiB.* raise the memory limit to", (await worker.GetAsync("readyz")).Body);
            await worker.StopAsync();
        }

        Assert.Equal(0, kafka.Committed());
        using var larger = await kafka.StartWorkerAsync();
        await Wait.UntilAsync(() => kafka.Sequences.Count() == 4, () => larger.Log);
    }

    [Fact]
    public async Task Worker_WindowsThatWillNotFit_SaysSoOnceAtTheFirstSnapshotAndAfterALoad()
    {
        const string Warning = @"With the stream dense, this worker needs a heap of \d+ MiB .* it has 64 MiB. Raise the memory";
        using var kafka = TestKafka.OnMock(partitions: 1);
        var dense = Graph.FromEdges(
            from one in Enumerable.Range(0, 350) from other in Enumerable.Range(0, one) select ($"{one}", $"{other}"));
        string[] settings = ["Detector:Window=256", "Detector:Dimension=1"];
        await kafka.SendAsync([new Snapshot("dense", TestStreams.TimeOf(0), dense)]);
        using (var worker = await kafka.StartWorkerAsync(heapMebibytes: 64, settings))
        {
            await worker.UntilMetricsAsync(metrics => metrics["heap_needed_bytes"] > metrics["heap_limit_bytes"]);
            await kafka.SendAsync([new Snapshot("dense", TestStreams.TimeOf(1), dense)]);
            await Wait.UntilAsync(() => kafka.Sequences.Count() == 2, () => worker.Log);
            await worker.StopAsync();

            Assert.Single(Regex.Matches(worker.Log, Warning));
        }

        using var next = await kafka.StartWorkerAsync(heapMebibytes: 64, settings);
        await Wait.UntilAsync(() => Regex.IsMatch(next.Log, Warning), () => next.Log);
    }

    [Fact]
    public async Task Worker_AValueThatCannotBeCopied_IsNotCommittedPast()
    {
        using var kafka = TestKafka.OnMock(partitions: 1, clientSettings: "message.max.bytes=50000000");
        await kafka.SendAsync(0, "mail", Encoding.UTF8.GetBytes("""{"time": 1700000000, "edges": []}""".PadRight(40_000_000)));
        using (var worker = await kafka.StartWorkerAsync(heapMebibytes: 32))
        {
            await Wait.UntilAsync(
                async () =>
                    kafka.Committed() > 0 || (await worker.MetricsAsync())["kafka_errors_total{operation=\"consume\"}"] >= 3,
                () => worker.Log);
            await worker.StopAsync();
        }

        Assert.Equal(0, kafka.Committed());
        using var larger = await kafka.StartWorkerAsync();
        await Wait.UntilAsync(() => kafka.Results.Count == 1, () => larger.Log);
    }

    // Two to a partition, because the mock keeps only 5 MiB of a partition's state.
    private static async Task SendEightStreamsAsync(TestKafka kafka)
    {
        foreach (var (number, stream) in Enumerable.Range(0, 8).Select(number => (number, $"s{number}")))
        {
            var graphs = new SimulatedStream(new StreamPlan { Nodes = 10_000, Degree = 2, Length = 4 }, stream).Graphs();
            foreach (var (hour, graph) in graphs.Index())
            {
                await kafka.SendAsync(number % 4, stream, SnapshotJson.Write(new(stream, TestStreams.TimeOf(hour), graph)));
            }
        }
    }
}
