using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Stages;

/// <summary>Keeps asking the leader of each stage's partitions where the log ends, for <see cref="ReadProgress"/>.</summary>
internal sealed class EndWatch(
    Clients clients, KafkaConnection connection, DeliveryMetrics metrics, TimeProvider clock, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ShortestReaderLife = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    // A consumer that reads only what is committed is told the start of the oldest open transaction as the end.
    private static readonly Dictionary<string, string> TrueEnd = new() { ["isolation.level"] = "read_uncommitted" };

    private readonly ConcurrentQueue<(StagePlan Plan, Func<IReadOnlyList<OwnedPartition>> Partitions)> _stages = new();

    public void Watch(StagePlan plan, Func<IReadOnlyList<OwnedPartition>> partitions) => _stages.Enqueue((plan, partitions));

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken));

    private void Run(CancellationToken stop)
    {
        connection.Ready.Wait(stop);

        // A reader with no assignment keeps a lost leader in its metadata cache, so a question that fails gets a new one.
        while (!stop.IsCancellationRequested)
        {
            using var reader = clients.Reader(TrueEnd);
            var (madeAt, hasFailed) = (clock.GetTimestamp(), false);
            while (!stop.IsCancellationRequested && !(hasFailed && clock.GetElapsedTime(madeAt) >= ShortestReaderLife))
            {
                if (MostOverdue() is { } partition)
                {
                    hasFailed |= !Ask(reader, partition);
                }
                else
                {
                    stop.WaitHandle.WaitOne(Tick);
                }
            }
        }
    }

    // Counted in periods, so that a stage with many partitions does not hold up one that must ask often.
    private OwnedPartition? MostOverdue()
    {
        var (now, most, found) = (Moment.Of(clock).Uptime, 1.0, (OwnedPartition?)null);
        foreach (var (plan, owned) in _stages)
        {
            var partitions = owned();
            var period = plan.EndPeriod ?? TimeSpan.FromSeconds(Math.Clamp(partitions.Count / 20.0, 1, 10));
            foreach (var partition in partitions)
            {
                var periods = (double)(now - partition.EndAskedAt) / period.Ticks;
                (most, found) = periods >= most ? (periods, partition) : (most, found);
            }
        }

        return found;
    }

    private bool Ask(IConsumer<byte[]?, byte[]?> reader, OwnedPartition partition)
    {
        var askedAt = Moment.Of(clock);
        try
        {
            if (!connection.CanAskFor(partition.Input.Topic))
            {
                partition.Progress.NoWatermarks(askedAt, "the brokers do not answer for it");
                return true;
            }

            var marks = reader.QueryWatermarkOffsets(partition.Input, RequestTimeout);
            if (partition.Progress.Watermarks(askedAt, marks.Low, marks.High, partition.IsPaused) is > 0 and var lost)
            {
                metrics.InputLost.Inc(lost);
                log.InputLost(partition.Input.Topic, partition.Number, lost);
            }

            return true;
        }
        catch (KafkaException failure)
        {
            partition.Progress.NoWatermarks(askedAt, $"its leader does not answer ({clients.Describe(failure.Error)})");
            return false;
        }
        finally
        {
            partition.EndAskedAt = Moment.Of(clock).Uptime;
        }
    }
}
