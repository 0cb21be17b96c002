using System.Text.Json;
using MultiRdpg.Formats.Selection;

namespace MultiRdpg.Formats.Events;

/// <summary>Adds the option to pass to a refusal that comes from reading a topic in the wrong way.</summary>
internal static class EventHint
{
    private const int MaxEventBytes = 1 << 16;

    /// <summary>
    /// For a message that was refused as a snapshot. One that looks like a single event gets the hint --events.
    /// </summary>
    public static Refusal ForSnapshot(Refusal refusal, byte[]? message) =>
        message is { Length: <= MaxEventBytes } && FieldGuess.AsObject(message) is { } found && found.GetPropertyCount() > 1
        && !found.TryGetProperty("edges", out _) && !found.TryGetProperty("links", out _) && !found.TryGetProperty("nodes", out _)
            ? refusal with
            {
                Detail = $"{refusal.Detail}. If this is a single event, with the fields {FieldPath.Listed(found)}, "
                    + "pass its topic as --events, with --every",
            }
            : refusal;

    /// <summary>
    /// For messages that lack a field, or that all have no target. If their fields can be inferred, it gives the value of
    /// --columns.
    /// </summary>
    public static Refusal ForEvents(Refusal refusal, IEnumerable<byte[]?> messages)
    {
        var objects = messages.Select(message => FieldGuess.AsObject(message)).OfType<JsonElement>().ToList();
        try
        {
            return objects.Count == 0 ? refusal
                : refusal == Refusal.NoContact
                ? refusal with
                {
                    Detail =
                        $"{refusal.Detail}; if it should, name one of {FieldPath.Listed(objects[0])} in --columns target=FIELD",
                }
                : refusal.Reason == Refusal.MissingField
                    && refusal.Detail.IndexOf(EventReader.ColumnsAdvice, StringComparison.Ordinal) is > 0 and var advice
                ? refusal with { Detail = $"{refusal.Detail[..advice]}try --columns {FieldGuess.Of("", objects, new())}" }
                : refusal;
        }
        catch (UsageException)
        {
            return refusal;
        }
    }
}
