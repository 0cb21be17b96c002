using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>The stage that turns pieces into snapshots, with a <see cref="JoinWork"/> for each partition.</summary>
internal sealed class JoinStage(StageParts parts, PiecesTopic pieces, RoundLogTail tail, JoinOutput output)
    : Stage(EventPlans.For("join", pieces.Name, parts), parts)
{
    private readonly StageParts _parts = parts;
    private readonly PiecesTopic _pieces = pieces;

    protected override IPartitionWork NewWork(int partition, ReadProgress progress) =>
        new JoinWork(partition, progress, _parts, _pieces, tail, output);
}
