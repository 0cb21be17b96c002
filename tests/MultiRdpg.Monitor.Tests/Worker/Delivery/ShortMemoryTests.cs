using System.Text;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Worker.Delivery;

public sealed class ShortMemoryTests
{
    [Fact]
    public async Task Worker_MoreWorkAtOnceThanTheHeapHolds_GivesEveryResultAndNoDeadLetter()
    {
        using var kafka = TestKafka.OnMock();
        await kafka.SendAsync(Enumerable.Range(0, 8).SelectMany(number =>
            new SimulatedStream(new StreamPlan { Nodes = 10_000, Degree = 2, Length = 4 }, $"s{number}").Graphs()
                .Select((graph, hour) => new Snapshot($"s{number}", TestStreams.TimeOf(hour), graph))));

        using var worker = await kafka.StartWorkerAsync(heapMebibytes: 96, "Detector:Dimension=8", "Worker:Parallelism=8");
        await Wait.UntilAsync(() => kafka.Sequences.Count() + kafka.DeadLetters.Count >= 32, () => worker.Log);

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
}
