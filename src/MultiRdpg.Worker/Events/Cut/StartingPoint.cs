using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>Why some intervals of a partition cannot be made.</summary>
internal enum EventLoss
{
    /// <summary>Retention deleted events before they were cut.</summary>
    EventsExpired,

    /// <summary>The events topic was deleted and made again.</summary>
    TopicRecreated,

    /// <summary>Retention deleted what had been cut, before it was joined.</summary>
    PiecesExpired,
}

/// <summary>What the brokers say of an events partition when a worker takes it.</summary>
/// <param name="Low">The first offset that is retained.</param>
/// <param name="High">The end.</param>
/// <param name="Committed">The group's offset, if it has one.</param>
/// <param name="StartsAtEnd">Whether a new group skips what is retained.</param>
internal sealed record PartitionOffsets(long Low, long High, long? Committed, bool StartsAtEnd = false)
{
    /// <summary>The message that now stands where the last round's last message stood, if one does.</summary>
    public MessageMark? Found { get; init; }
}

/// <summary>Where a new owner takes up an events partition.</summary>
/// <param name="State">The state to start with.</param>
/// <param name="Unfinished">The last round, if its output may not have been sent. It must be repeated first.</param>
/// <param name="Loss">What was lost, if anything.</param>
internal sealed record StartingPoint(CutState State, Round? Unfinished, EventLoss? Loss)
{
    public static StartingPoint Of(Round? last, PartitionOffsets offsets, string decoding, Grid grid)
    {
        var first = offsets.StartsAtEnd ? offsets.High : offsets.Low;
        if (last is null)
        {
            var offset = offsets.Committed > offsets.High ? offsets.Low : Math.Max(offsets.Committed ?? first, offsets.Low);
            return Fresh(offset, rereadTo: 0) with { Loss = offsets.Committed > 0 ? EventLoss.PiecesExpired : null };
        }

        // Every message so far was refused, and the user has changed an option. Reading them again gives the backfill after all.
        var after = last.After;
        if (after is { PreviousTime: Grid.None, Watermark: Grid.None } && after.Decoding != decoding)
        {
            return Fresh(first, rereadTo: Math.Max(after.Offset, after.RereadTo));
        }

        // The commit comes last, so it shows that the round's output was sent.
        var isUnfinished = last.Before.Offset < after.Offset
            && (offsets.Committed != after.Offset || after.Offset <= after.RereadTo);
        var isRecreated = after.Offset > offsets.High || (offsets.Found is { } found && found != after.LastMessage);
        if ((isUnfinished ? last.Before : after).Offset >= offsets.Low && !isRecreated)
        {
            return isUnfinished ? new(last.Before, last, null) : new(after, null, null);
        }

        var afterGap = after with
        {
            Offset = isRecreated ? offsets.Low : Math.Max(after.Offset, offsets.Low),
            IsAfterGap = true,
            CompleteFrom = Math.Max(after.CompleteFrom, grid.EndOf(after.Reach)),
            PreviousTime = Grid.None,
            LeapRun = 0,
            Votes = null,
            LastMessage = null,
        };
        return new(afterGap, null, isRecreated ? EventLoss.TopicRecreated : EventLoss.EventsExpired);

        StartingPoint Fresh(long offset, long rereadTo) =>
            new(new() { Offset = offset, IsAfterGap = offset > 0, Decoding = decoding, RereadTo = rereadTo }, null, null);
    }
}
