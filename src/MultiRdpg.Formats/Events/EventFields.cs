using MultiRdpg.Formats.Selection;

namespace MultiRdpg.Formats.Events;

/// <summary>The names of an event's fields. A name is tried whole, then as a dotted path.</summary>
/// <param name="Time">A field, several joined by +, or <see cref="RecordTimestamp"/>.</param>
/// <param name="Source">An id or a list of ids, in one field or in several joined by +.</param>
/// <param name="Target">The same. An event that has none is no contact.</param>
/// <param name="Weight">An event without it weighs 1. Null if all do.</param>
/// <param name="Stream">Null if all events belong to one stream.</param>
internal sealed record EventFields(
    string Time = "time", string Source = "source", string Target = "target", string? Weight = "weight", string? Stream = null)
{
    /// <summary>Takes the time from the Kafka record instead of a field.</summary>
    public const string RecordTimestamp = "@kafka";

    public string? SourceCommunity { get; init; }

    public string? TargetCommunity { get; init; }

    public SelectionRules Rules { get; init; } = SelectionRules.None;

    /// <summary>Every path that is read.</summary>
    public IEnumerable<string> Paths =>
        new[] { Time == RecordTimestamp ? null : Time, Source, Target, SourceCommunity, TargetCommunity }
            .SelectMany(ColumnChoice.WholeAndParts)
            .Concat(new[] { Weight, Stream }.OfType<string>()).Concat(Rules.Where.Select(condition => condition.Field));

    /// <summary>The fields that <c>--columns</c> names, and the usual ones for the other roles.</summary>
    /// <exception cref="UsageException">A role is for files only.</exception>
    public static EventFields Of(ColumnChoice columns) => columns switch
    {
        { Id: not null } or { Parent: not null } => throw new UsageException(
            "--columns: id and parent are for files only, since the message that is answered may be in another partition, "
            + "or no longer in the topic; let the producer add its author to the event, and name that as the target"),
        { IsMatrix: false, End: null, Action: null } => new(
            columns.Time ?? "time", columns.Source ?? "source", columns.Target ?? "target",
            columns.Weight == ColumnChoice.None ? null : columns.Weight ?? "weight", columns.Stream)
        {
            SourceCommunity = columns.SourceCommunity,
            TargetCommunity = columns.TargetCommunity,
        },
        _ => throw new UsageException(
            "--columns: an event has only a time, a source, a target, a weight, a stream and communities; name those"),
    };

    /// <summary>The value of <c>--columns</c> that gives these fields.</summary>
    public override string ToString() =>
        $"time={Time},source={Source},target={Target}"
        + (Weight == "weight" ? "" : $",weight={Weight ?? "none"}")
        + (Stream is null ? "" : $",stream={Stream}")
        + (SourceCommunity is null ? "" : $",source-community={SourceCommunity}")
        + (TargetCommunity is null ? "" : $",target-community={TargetCommunity}");
}
