using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Tables;

/// <summary>Finds who wrote the message that a row answers. Each stream has its own ids.</summary>
internal sealed class Replies(Column id, Column parent)
{
    private readonly Dictionary<(string Stream, string Id), (string Node, string? Community)> _authors = [];
    private readonly HashSet<string> _names = [];

    /// <summary>The rows that answer a message which had not come yet.</summary>
    public List<HeldRow> Waiting { get; } = [];

    /// <summary>How many rows answer a message that is not in the file.</summary>
    public long Unanswered { get; set; }

    /// <summary>Of two messages with one id, as in two chats, the latest to be added is the one that is answered.</summary>
    public void Add(IRows row, string stream, string author, string? community)
    {
        if (Key(id, row) is { } key)
        {
            _authors[(stream, key)] =
                (_names.Add(author) || !_names.TryGetValue(author, out var known) ? author : known, community);
        }
    }

    /// <summary>Null if the row answers nothing. Slack gives the first message of a thread its own id as the parent.</summary>
    public string? ParentOf(IRows row) => Key(parent, row) is { } key && key != Key(id, row) ? key : null;

    public (string Node, string? Community)? AuthorOf(string stream, string message) =>
        _authors.TryGetValue((stream, message), out var author) ? author : null;

    private static string? Key(Column column, IRows row) =>
        column.TextIn(row).Trim().ToString() is var key && Cell.IsMissingId(key)
            ? null
            : (FloatIds.IsFloat(key) ? FloatIds.AsWhole(key) : null) ?? key;
}
