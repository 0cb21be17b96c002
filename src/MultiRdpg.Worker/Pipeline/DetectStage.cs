using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>The stage that turns snapshots into results, with a <see cref="PartitionPipeline"/> for each partition.</summary>
internal sealed class DetectStage(StageParts parts, Func<int, ReadProgress, PartitionPipeline> newPipeline)
    : Stage(PlanFor(parts), parts)
{
    private readonly WorkerMetrics _metrics = parts.Metrics;
    private IReadOnlyList<OwnedPartition> _measured = [];

    /// <summary>Whether every message that was fetched is finished.</summary>
    public bool IsIdle => Partitions.All(partition => partition.Inbox.Count == 0);

    public static StagePlan PlanFor(StageParts parts) => new("detect", parts.Settings.Topics.Snapshots, parts.QueueBytes)
    {
        PlaceSuffix = "",
        LoadFailure = new(Problem.State, $"its state could not be fetched from {parts.Settings.Topics.State}"),
    };

    protected override IPartitionWork NewWork(int partition, ReadProgress progress) => newPipeline(partition, progress);

    protected override void Measure()
    {
        var owned = Partitions;
        foreach (var gone in _measured.Except(owned))
        {
            _metrics.SetLag(gone.Number, null);
        }

        foreach (var partition in _measured = owned)
        {
            _metrics.SetLag(partition.Number, partition.Lag);
        }

        _metrics.QueuedBytes.Set(owned.Sum(partition => partition.Inbox.Bytes));
    }
}
