using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Stages;

/// <summary>How one <see cref="Stage"/> differs from the others.</summary>
/// <param name="Name">For the log and the probes.</param>
/// <param name="Topic">Its input.</param>
/// <param name="QueueBytes">How much input it holds before it pauses partitions.</param>
internal sealed record StagePlan(string Name, string Topic, long QueueBytes)
{
    /// <summary>Settings of its consumer that win over all others.</summary>
    public IReadOnlyDictionary<string, string>? ClientSettings { get; init; }

    /// <summary>Whether its consumer reports an offset that the brokers no longer have, and does not jump to another.</summary>
    public bool ReportsLostOffsets => ClientSettings?.GetValueOrDefault("auto.offset.reset") == "error";

    /// <summary>
    /// How long the poll waits for room before it pauses a partition. A pause throws away what was fetched ahead, which is
    /// wasteful if messages are done in microseconds.
    /// </summary>
    public TimeSpan WaitForRoom { get; init; }

    /// <summary>How often the end of each partition is asked for. Null for once a second, or less with many partitions.</summary>
    public TimeSpan? EndPeriod { get; init; }

    /// <summary>A longer time without an answer to that question counts as an outage, in ticks.</summary>
    public long MaxAnswerGap { get; init; } = long.MaxValue;

    public string LoopName { get; } = $"the poll loop of the {Name} stage";

    /// <summary>What follows a partition's number in a message.</summary>
    public string PlaceSuffix { get; init; } = $" of {Topic}";

    /// <summary>The reason and the words for a failed read by the work itself, as when it loads its state.</summary>
    public Problem LoadFailure { get; init; } = new(Problem.Input, $"{Topic} could not be read");
}

/// <summary>The parts of a worker that every stage needs.</summary>
internal sealed record StageParts(
    WorkerSettings Settings, Clients Clients, KafkaConnection Connection, EndWatch Ends, Health Health, WorkerMetrics Metrics,
    TimeProvider Clock, ILogger Log)
{
    /// <summary>The most input that one stage may hold in memory.</summary>
    public long QueueBytes => Math.Min(Settings.QueueBytes, Heap.Limit / 4);
}
