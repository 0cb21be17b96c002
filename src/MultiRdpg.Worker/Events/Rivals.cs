using MultiRdpg.Formats;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events;

/// <summary>Tells from the log of rounds whether this worker would corrupt another deployment, or its own history.</summary>
internal sealed class Rivals(WorkerSettings settings, PiecesTopic pieces)
{
    private const string OwnName = "give this deployment a group and topics of its own with --name NAME";

    public RoundWriter Own { get; } = RoundWriter.Of(settings);

    /// <summary>
    /// Two deployments in one group share out the pieces topic's partitions, and each joins only its own pieces.
    /// </summary>
    public UsageException SameGroup(string events) =>
        new($"the group {Own.Group} is already cutting the events of {events}, and cannot cut {Own.Events} too; {OwnName}");

    public UsageException SameSnapshots(string? group) => new(
        $"{(group is null ? "another group" : $"the group {Excerpt.Of(group)}")} already cuts events into {Own.Snapshots}, "
        + $"where the snapshots of both would mix; {OwnName}");

    public UsageException OtherGrid(string before) => new(
        $"the group {Own.Group} has cut {Own.Events} with {before}, and its snapshots cannot be compared with those of "
        + $"{Own.Options}; go back to that, or start afresh from all that the topic retains with another --name");

    public bool SharesSnapshots(RoundWriter other) =>
        other.Group != Own.Group && other.Snapshots == Own.Snapshots && Own.MayMake(other.Stream);

    /// <param name="earlier">What this group's rounds say.</param>
    public void RequireSameGrid(RoundWriter? earlier)
    {
        if (earlier is not null && !earlier.Boundaries.SequenceEqual(Own.Boundaries))
        {
            throw OtherGrid(earlier.Options);
        }
    }

    /// <summary>For deployments that start together, and so pass the check at the start. The later one gives way.</summary>
    /// <param name="value">A record that has just been appended to the log.</param>
    /// <param name="layout">This deployment's, if it has logged a round.</param>
    public void RequireNoEarlierOne(byte[]? value, EventsLayout? layout)
    {
        if (!pieces.Format.Owns(value) && PiecesFormat.ReadAny(value) is Round { Writer: { } other } round
            && !(layout?.StartedAt <= round.Layout.StartedAt) && (other.Group == Own.Group || SharesSnapshots(other)))
        {
            throw other.Group == Own.Group ? SameGroup(other.Events) : SameSnapshots(other.Group);
        }
    }
}
