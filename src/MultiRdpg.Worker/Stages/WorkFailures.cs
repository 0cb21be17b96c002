using Confluent.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Stages;

/// <summary>Logs, counts and words the failures after which a partition's work starts over. Thread-safe.</summary>
internal sealed class WorkFailures(StagePlan plan, StageParts parts)
{
    private readonly Throttle _throttle = new(parts.Clock);

    public static bool MayPass(Exception failure) =>
        failure is FencedException or KafkaException { Error.IsFatal: false } or TimeoutException or InvalidDataException
        || MemoryRetry.MayPass(failure);

    public string Place(int partition) => $"partition {partition}{plan.PlaceSuffix}";

    public Problem Report(int partition, Exception failure)
    {
        if (Heap.IsExhausted(failure))
        {
            return Heap.Shortage("its state");
        }

        var problem = failure switch
        {
            ProduceException<byte[]?, byte[]?> write =>
                new(Problem.Write, $"a write to {write.DeliveryResult.Topic} failed: {parts.Clients.Describe(write.Error)}"),
            KafkaException read =>
                plan.LoadFailure with { Detail = $"{plan.LoadFailure.Detail}: {parts.Clients.Describe(read.Error)}" },
            _ => plan.LoadFailure with { Detail = failure.Message },
        };
        if (failure is KafkaException or TimeoutException)
        {
            parts.Metrics.KafkaError(problem.Reason == Problem.Write ? "produce" : "consume");
        }

        if (_throttle.Allows(failure.GetType().Name))
        {
            parts.Log.Retrying(partition, plan.PlaceSuffix, problem.Detail);
        }

        return problem;
    }
}
