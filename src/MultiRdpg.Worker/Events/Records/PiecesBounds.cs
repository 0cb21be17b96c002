namespace MultiRdpg.Worker.Events.Records;

/// <summary>
/// What every record of the pieces topic satisfies, so that damage is refused before anything computes with it.
/// </summary>
internal static class PiecesBounds
{
    private const int MaxPartitions = 1_000_000;

    // Leaves room for the end of the longest interval.
    private static readonly long LatestTime = new DateTime(9800, 1, 1).Ticks;

    public static bool IsTime(long ticks) => ticks >= Grid.None && ticks <= LatestTime;

    public static bool Hold(PiecesRecord? record) => record switch
    {
        Round round => Hold(round.Layout, round.Partition) && Hold(round.Before) && Hold(round.After) && IsTime(round.Now)
            && round.Writer is null or { Group: not null, Events: not null, Snapshots: not null, Boundaries: not null },
        Progress progress => Hold(progress.Layout, progress.Partition)
            && IsTime(progress.Watermark) && IsTime(progress.CompleteFrom) && IsTime(progress.Reach),
        Piece piece => IsTime(piece.Interval) && piece is { Stream.Length: > 0, Pairs.Length: > 0, Round: > 0 },
        Labels labels => IsTime(labels.Interval) && labels is { Stream.Length: > 0, Bytes.Length: > 0 },
        CheckpointPart part => part.Part >= 0 && part.Part < part.Parts,
        _ => false,
    };

    private static bool Hold(EventsLayout? layout, int partition) =>
        layout is { Partitions: <= MaxPartitions, FirstPartitions: > 0, PiecesPartitions: > 0 and <= MaxPartitions }
        && layout.FirstPartitions <= layout.Partitions && partition >= 0 && partition < layout.Partitions;

    private static bool Hold(CutState state) =>
        state.Offset >= 0 && new[] { state.EventTime, state.Watermark, state.PreviousTime, state.CompleteFrom }.All(IsTime)
        && (state.Votes is not { } votes
            || (votes.Recent is { Length: <= VoteState.RecentLength } && votes.Recent.Append(votes.Candidate).All(IsTime)));
}
