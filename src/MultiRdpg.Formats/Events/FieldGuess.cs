using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Events;

/// <summary>Infers the fields of a few messages, by the rules for a file of events. It only ever makes a suggestion.</summary>
internal static class FieldGuess
{
    /// <summary>The message as an object, or null if it is none.</summary>
    public static JsonElement? AsObject(ReadOnlySpan<byte> message) =>
        Utf8.IsValid(message) && FieldPath.Parse(message) is { ValueKind: JsonValueKind.Object } found ? found : null;

    /// <param name="name">What an error calls the messages.</param>
    /// <param name="messages">At least one.</param>
    /// <param name="options">What the user has already said of the fields and the dates.</param>
    /// <exception cref="UsageException">The source and the target cannot be told.</exception>
    public static EventFields Of(string name, IEnumerable<JsonElement> messages, InputOptions options)
    {
        var lines = Encoding.UTF8.GetBytes(string.Join('\n', messages.Select(message => message.GetRawText())));
        var given = options.Columns;
        try
        {
            return Infer(needsTime: given?.Time != EventFields.RecordTimestamp);
        }
        catch (UsageException) when (given?.Time is null)
        {
            return Infer(needsTime: false);
        }

        EventFields Infer(bool needsTime)
        {
            var columns = needsTime || given is null ? given : given with { Time = null };
            using var file =
                new InputFile(name, options with { Columns = columns }, TextWriter.Null, new MemoryStream(lines), default);
            var sample = TableFile.Sample(file) ?? throw file.Fault("these are snapshots, not events; pass the topic as --topic");
            return Of(Roles.Of(new Table(sample, file), file, needsTime)) is var fields && needsTime
                ? fields
                : fields with { Time = EventFields.RecordTimestamp };
        }
    }

    /// <summary>Columns by name, or by number where they have none.</summary>
    public static EventFields Of(Roles roles) => new(
        string.Join('+', roles.Time.Select(NameOf)),
        string.Join('+', roles.Sources.Select(NameOf)),
        string.Join('+', roles.Targets.Select(NameOf)),
        roles is { Weight: { } weight, WeightCertainty: WeightCertainty.Stated } ? NameOf(weight) : "weight",
        roles.Stream is { } stream ? NameOf(stream) : null)
    {
        SourceCommunity = roles.SourceCommunities is [_, ..] ofSources ? string.Join('+', ofSources.Select(NameOf)) : null,
        TargetCommunity = roles.TargetCommunities is [_, ..] ofTargets ? string.Join('+', ofTargets.Select(NameOf)) : null,
    };

    public static string NameOf(Column column) => column.Name.Length > 0 ? column.Name : $"{column.Index + 1}";
}
