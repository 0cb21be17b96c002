using System.Text.Json;

namespace MultiRdpg.Formats.Selection;

/// <summary>One of the values that a field selects, in any format. A cell of a table is a string.</summary>
/// <param name="Text">A string without its escapes, nothing for a null, and anything else as JSON writes it.</param>
/// <param name="Type">Never a list, since each of a list's values is an item.</param>
internal readonly record struct FieldItem(string Text, JsonTokenType Type = JsonTokenType.String)
{
    /// <summary>
    /// Also stands for an object in a list that lacks the field, so that two paths through a list stay in step.
    /// </summary>
    public static FieldItem Null { get; } = new("", JsonTokenType.Null);

    /// <summary>
    /// The value of a role that has only one, such as the time. Several give a list, which no such role accepts.
    /// </summary>
    public static FieldItem Single(IReadOnlyList<FieldItem> items, Extraction[] patterns) => items switch
    {
        _ when patterns.Length > 0 => items.Select(item => SelectionRules.FirstMatch(patterns, item.Text))
            .FirstOrDefault(match => match.Length > 0) is { } first ? new(first) : Null,
        [] => Null,
        [var only] => only,
        _ => new($"[{items[0].Text}, …]", JsonTokenType.StartArray),
    };

    /// <summary>Whether a value can name a stream.</summary>
    public static bool IsName(ReadOnlySpan<char> text, JsonTokenType type) =>
        text.Length is > 0 and <= SnapshotLimits.MaxStreamLength
        && (type == JsonTokenType.String || (type == JsonTokenType.Number && !text.ContainsAny(".eE")));
}
