using System.Diagnostics;
using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Publishing;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Monitor.Demo;

/// <summary>The two ends of the demo: a publisher before the worker, and a reader of the results after it.</summary>
internal sealed class DemoRun(WorkerHost worker, Action<Result> show)
{
    // The mock would also drop results that are not read in time, as when the output goes to a pager.
    private const int MaxUnanswered = 500;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<string, long> _nextSequence = new(StringComparer.Ordinal);
    private long _answered;

    /// <summary>How many messages were refused.</summary>
    public long DeadLetters { get; private set; }

    /// <summary>Publishes the snapshots, and returns when each has come back as a result or a dead letter.</summary>
    public async Task PublishAsync(IEnumerable<Snapshot> snapshots, CancellationToken cancellationToken)
    {
        await worker.Get<KafkaConnection>().Ready.WaitAsync(cancellationToken);
        using var publisher = await OwnThread.Run(() => new Publisher(worker.Settings, worker.Log, () => { }));
        await UntilAsync(() => worker.Get<Health>().NotReadyReason is null, cancellationToken);
        var sent = 0L;
        foreach (var snapshot in snapshots)
        {
            await UntilAsync(() => sent - Volatile.Read(ref _answered) < MaxUnanswered, cancellationToken);
            await publisher.SendAsync(snapshot, cancellationToken);
            sent++;
        }

        await publisher.FlushAsync(cancellationToken);
        await UntilAnsweredAsync(sent, cancellationToken);
    }

    /// <summary>
    /// Sends a story's events until cancelled: the demo's own snapshots at <paramref name="pace"/>, and later ones in real time,
    /// so that a demo that goes on serving does not fall silent.
    /// </summary>
    public async Task SendEventsAsync(DemoStory story, TimeSpan pace, CancellationToken cancellationToken)
    {
        var connection = worker.Get<KafkaConnection>();
        await connection.Ready.WaitAsync(cancellationToken);
        await UntilAsync(() => worker.Get<Health>().NotReadyReason is null, cancellationToken);

        // The last snapshot closes once every partition has passed it by the grace.
        var (started, fastUntil) = (Stopwatch.GetTimestamp(), story.End + (story.Every.Length / 2));
        foreach (var each in story.Events(worker.Settings.Detector.Seed))
        {
            var past = each.Time - fastUntil;
            var due = (pace * DemoStory.Snapshots) + (past > TimeSpan.Zero ? past : pace * (past / story.Every.Length));
            await UntilAsync(() => Stopwatch.GetElapsedTime(started) >= due, cancellationToken);
            await connection.Sender.EnqueueAsync(new(story.Topic, each.Key, each.Json), cancellationToken);
        }
    }

    /// <summary>Returns when so many results and dead letters have come.</summary>
    public async Task UntilAnsweredAsync(long count, CancellationToken cancellationToken)
    {
        await UntilAsync(() => Volatile.Read(ref _answered) >= count, cancellationToken);

        // The pages show a result a moment after Kafka does.
        await UntilAsync(() => worker.Get<DetectStage>().IsIdle, cancellationToken);
    }

    /// <summary>Shows what the worker writes to Kafka, until cancelled.</summary>
    public async Task ReadAsync(CancellationToken cancellationToken)
    {
        await worker.Get<KafkaConnection>().Ready.WaitAsync(cancellationToken);
        await OwnThread.Run(() =>
        {
            var (clients, topics) = (new Clients(worker.Settings.Kafka, worker.Log), worker.Settings.Topics);
            using var reader = clients.Reader();

            // The mock gives every topic the same number of partitions.
            reader.Assign(
                from topic in new[] { topics.Results, topics.DeadLetters }
                from partition in Enumerable.Range(0, worker.Get<KafkaConnection>().Layout.InputPartitions)
                select new TopicPartitionOffset(topic, partition, Offset.Beginning));
            while (true)
            {
                if (reader.Consume(cancellationToken) is { Message.Value: { } value } record)
                {
                    Take(value, isResult: record.Topic == topics.Results);
                }
            }
        });
    }

    private static async Task UntilAsync(Func<bool> condition, CancellationToken cancellationToken)
    {
        while (!condition())
        {
            await Task.Delay(Tick, cancellationToken);
        }
    }

    private void Take(byte[] value, bool isResult)
    {
        if (!isResult)
        {
            var letter = JsonElement.Parse(value);
            Console.Error.WriteLine(
                PlainText.Escape($"Dead letter ({letter.GetProperty("reason")}): {letter.GetProperty("detail")}."));
            DeadLetters++;
        }
        else if (ResultJson.Parse(value) is var result && result.Sequence >= _nextSequence.GetValueOrDefault(result.Stream))
        {
            _nextSequence[result.Stream] = result.Sequence + 1;
            show(result);
        }
        else
        {
            // Delivery is at least once.
            return;
        }

        Interlocked.Increment(ref _answered);
    }
}
