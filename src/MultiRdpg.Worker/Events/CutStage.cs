using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>The stage that turns events into pieces, with a <see cref="CutWork"/> for each partition.</summary>
internal sealed class CutStage : Stage
{
    private readonly StageParts _parts;
    private readonly RoundLogTail _tail;
    private readonly Func<int, ReadProgress, IPartitionWork> _newWork;

    public CutStage(StageParts parts, RoundLogTail tail, SorterPool sorters, RoundOutput output, Rivals rivals)
        : base(PlanFor(parts), parts)
    {
        (_parts, _tail) = (parts, tail);
        _newWork = (partition, progress) => new CutWork(partition, progress, parts, tail, sorters, output, rivals);
        parts.Health.AddProblems(MissingPartitions);
    }

    protected override IPartitionWork NewWork(int partition, ReadProgress progress) => _newWork(partition, progress);

    private static StagePlan PlanFor(StageParts parts) => EventPlans.For("cut", parts.Settings.Events!.Topic, parts) with
    {
        EndPeriod = TimeSpan.FromSeconds(Math.Clamp(parts.Settings.Events.Grace.TotalSeconds / 10, 0.1, 1)),
        MaxAnswerGap = SilenceTimer.MaxProofAge,
        LoadFailure = new(Problem.Input, $"{parts.Settings.Events.Topic} or {parts.Settings.Topics.Pieces} could not be read"),
    };

    // Every interval waits for all the partitions that the group has ever had.
    private IEnumerable<Problem> MissingPartitions()
    {
        var (topic, before) = (_parts.Settings.Events!.Topic, _tail.Log?.Layout?.Partitions);
        if (before is not null && _parts.Connection.Layout.EventsPartitions is > 0 and var now && now < before)
        {
            yield return new(
                Problem.Partitions,
                $"{topic} had {before} partitions and was made again with {now}, so no interval closes; run kafka-topics.sh "
                + $"--bootstrap-server BROKERS --alter --topic {topic} --partitions {before}, "
                + "or start afresh with another --name");
        }
    }
}
