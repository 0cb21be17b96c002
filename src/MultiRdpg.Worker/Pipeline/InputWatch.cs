using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// Keeps asking the leader of each owned partition for its watermarks, for <see cref="ReadProgress"/> and the lag.
/// </summary>
internal sealed class InputWatch(
    WorkerSettings settings, Clients clients, KafkaConnection connection, PollLoop poll, DeliveryMetrics metrics,
    TimeProvider clock, ILogger log) : BackgroundService
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);

    // Once a second, and less often from 20 partitions on.
    private TimeSpan Interval => TimeSpan.FromSeconds(Math.Clamp(poll.Partitions.Count / 20.0, 1, 10));

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken));

    private void Run(CancellationToken stop)
    {
        connection.Ready.Wait(stop);

        // A reader with no assignment keeps a lost leader in its metadata cache, so a round that fails gets a new one.
        while (!stop.IsCancellationRequested)
        {
            using var reader = clients.Reader();
            var failed = false;
            while (!failed && !stop.WaitHandle.WaitOne(Interval))
            {
                foreach (var partition in poll.Partitions.TakeWhile(_ => !stop.IsCancellationRequested))
                {
                    failed |= QueryFails(reader, partition);
                }
            }
        }
    }

    private bool QueryFails(IConsumer<byte[]?, byte[]?> reader, OwnedPartition partition)
    {
        var (topic, askedAt) = (settings.Topics.Snapshots, clock.GetUtcNow());
        if (!connection.CanAskForInput)
        {
            partition.Progress.NoWatermarks(askedAt, "the brokers do not answer for it");
            return false;
        }

        try
        {
            var marks = reader.QueryWatermarkOffsets(new(topic, partition.Number), RequestTimeout);
            partition.HighWatermark = marks.High;
            if (partition.Progress.Watermarks(askedAt, marks.Low, marks.High, partition.IsPaused) is > 0 and var lost)
            {
                metrics.InputLost.Inc(lost);
                log.InputLost(topic, partition.Number, lost);
            }

            partition.Backlog.CaughtUpAt = partition.Progress.CaughtUpAt;
            return false;
        }
        catch (KafkaException failure)
        {
            partition.Progress.NoWatermarks(askedAt, $"its leader does not answer ({clients.Describe(failure.Error)})");
            return true;
        }
    }
}
