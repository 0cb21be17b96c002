using System.Collections.Concurrent;
using Confluent.Kafka;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Worker.Kafka;

/// <summary>The producer. Thread-safe.</summary>
internal sealed class Sender(SharedProducer producer, int messageBytes, TimeProvider clock) : IDisposable
{
    // The framing of a batch and a record, and the topic's name in the request.
    public const int Framing = 512;

    private static readonly TimeSpan CheckReportsEvery = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<object, (string Topic, long Since)> _waiting = new();

    /// <summary>The topic of the write that has waited longest. librdkafka retries for minutes without a word.</summary>
    public (string Topic, TimeSpan Waited)? OldestWrite =>
        _waiting.Values.OrderBy(write => write.Since).ToList() is [var oldest, ..]
        ? (oldest.Topic, clock.GetElapsedTime(oldest.Since))
        : null;

    /// <summary>The most bytes of key and value together.</summary>
    public int RecordBytes => messageBytes - Framing;

    /// <summary>Sends messages in order, and gives their offsets once all are acknowledged.</summary>
    /// <exception cref="KafkaException">One was not delivered; others may have been.</exception>
    /// <exception cref="InsufficientMemoryException">It is not known which were delivered.</exception>
    public async Task<long[]> SendAsync(IEnumerable<Outgoing> messages, CancellationToken cancellationToken)
    {
        var (call, started, lostBefore) = (new object(), clock.GetTimestamp(), producer.LostReports);
        var deliveries = new List<(string Topic, Task<DeliveryResult<byte[]?, byte[]?>> Report)>();
        try
        {
            foreach (var message in messages)
            {
                _waiting[call] = (message.Target.Topic, started);
                deliveries.Add((message.Target.Topic, await EnqueueAsync(message, cancellationToken)));

                // One that could not be queued must not be overtaken: a state's head is of no use without its graphs.
                if (deliveries[^1].Report.IsFaulted)
                {
                    break;
                }
            }

            // All must have ended before a failure is thrown, or the next attempt would race with the rest of this one.
            foreach (var (topic, report) in deliveries)
            {
                _waiting[call] = (topic, started);
                await UntilReportedAsync(report, lostBefore, cancellationToken);
            }

            var delivered = await Task.WhenAll(deliveries.Select(delivery => delivery.Report)).WaitAsync(cancellationToken);
            return Array.ConvertAll(delivered, report => report.Offset.Value);
        }
        finally
        {
            _waiting.TryRemove(call, out _);
        }
    }

    /// <summary>Makes the producer learn of a topic's new partitions now. It blocks.</summary>
    public void RefreshMetadata(string topic, TimeSpan timeout) => producer.LookUp(topic, timeout);

    /// <summary>Waits for room in the producer's queue, and gives the task of the delivery.</summary>
    public async Task<Task<DeliveryResult<byte[]?, byte[]?>>> EnqueueAsync(Outgoing message, CancellationToken cancellationToken)
    {
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var delivery = producer.ProduceAsync(message);
            if (delivery.Exception?.InnerException is not KafkaException { Error.Code: ErrorCode.Local_QueueFull })
            {
                return delivery;
            }

            await Task.Delay(20, cancellationToken);
        }
    }

    public void Dispose() => producer.Dispose();

    private async Task UntilReportedAsync(Task report, int lostBefore, CancellationToken cancellationToken)
    {
        while (true)
        {
            await report.WaitAsync(CheckReportsEvery, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellationToken.ThrowIfCancellationRequested();
            if (report.IsCompleted)
            {
                return;
            }

            producer.CheckReports();
            if (producer.LostReports != lostBefore)
            {
                throw new InsufficientMemoryException("There was no memory for a delivery report.");
            }
        }
    }
}
