using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Events;

/// <summary>Keeps a stage going through failures, and shows them in the log, the metrics and the readiness probe.</summary>
/// <param name="stage"><c>cut</c> or <c>join</c>.</param>
/// <param name="clients">Hides secrets in errors.</param>
/// <param name="metrics">Counts them.</param>
/// <param name="log">Gets the errors of the stage's group member.</param>
internal sealed class StageStatus(string stage, Clients clients, WorkerMetrics metrics, ILogger log)
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly Throttle _throttle = new();
    private volatile Problem? _problem;
    private volatile bool _hasStarted;

    public string Stage => stage;

    /// <summary>What holds the stage up, if anything does.</summary>
    public Problem? Problem => _problem;

    public string? NotReadyReason => _hasStarted ? null : $"the {stage} stage is starting";

    public void Ready() => (_problem, _hasStarted) = (null, true);

    public void Waiting(string cause, string reason = Problem.Input) =>
        _problem = new(reason, $"the {stage} stage waits: {cause}");

    public void Assigned(string topic, int[] partitions) =>
        log.Assigned(topic, partitions.Length == 0 ? "none" : string.Join(", ", partitions));

    public void Report(KafkaException failure)
    {
        metrics.KafkaError("consume");
        if (_throttle.Allows("group"))
        {
            log.GroupFailed(stage, clients.Describe(failure.Error));
        }
    }

    /// <summary>
    /// Runs a stage until it is stopped. After a failure that may pass, all its memory is dropped and it starts over from what is
    /// in Kafka, exactly as after a kill. So no error can make it skip a message.
    /// </summary>
    public void RunWithRestarts(Action run, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                run();
            }
            catch (Exception failure) when (failure is KafkaException { Error.IsFatal: false } or TimeoutException
                or InvalidDataException || MemoryRetry.MayPass(failure))
            {
                var isWrite = failure is ProduceException<byte[]?, byte[]?>;
                metrics.KafkaError(isWrite ? "produce" : "consume");
                Waiting(failure is KafkaException kafka ? clients.Describe(kafka.Error) : failure.Message, isWrite
                    ? Problem.Write : Problem.Input);
                _problem = Heap.IsExhausted(failure) ? Heap.Shortage($"what the {stage} stage holds") : _problem;
                stop.WaitHandle.WaitOne(RetryDelay);
            }
        }
    }
}
