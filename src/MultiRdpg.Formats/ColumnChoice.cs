namespace MultiRdpg.Formats;

/// <summary>
/// The value of <c>--columns</c>. A column is a number from 1 or a header name; a time or an end may be several, joined by +.
/// </summary>
/// <remarks>
/// The stream says which network a row belongs to, the end when its edge ends, and the action whether it adds or removes it.
/// </remarks>
internal sealed record ColumnChoice(
    string? Time = null, string? Source = null, string? Target = null, string? Weight = null, string? Stream = null,
    string? End = null, string? Action = null, bool IsMatrix = false)
{
    /// <summary>Says that no column has a role, whatever the file suggests.</summary>
    public const string None = "none";

    private static readonly string[] Roles =
        ["time", "source", "target", "weight", "stream", "end", "action", "id", "parent", "source-community", "target-community"];

    private string[] _items = [];

    /// <summary>A message's own id, which another's <see cref="Parent"/> may name.</summary>
    public string? Id { get; init; }

    /// <summary>The id of the message that is answered. That message's source is the target.</summary>
    public string? Parent { get; init; }

    public string? SourceCommunity { get; init; }

    public string? TargetCommunity { get; init; }

    /// <summary>The columns that are given by name.</summary>
    public IEnumerable<string> Names =>
        new[] { Time, Source, Target, Weight, Stream, End, Action, Id, Parent, SourceCommunity, TargetCommunity }
            .SelectMany(Parts).Where(column => column != None && !column.All(char.IsAsciiDigit));

    /// <summary>The columns that are joined by +.</summary>
    public static string[] Parts(string? columns) =>
        columns?.Split('+', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The same after the whole text, which may also be one name with a + in it.</summary>
    public static IEnumerable<string> WholeAndParts(string? columns) =>
        columns is null ? [] : Parts(columns).Prepend(columns).Distinct();

    /// <exception cref="UsageException">The text is not a list of roles and columns.</exception>
    public static ColumnChoice Parse(string text)
    {
        if (text.Trim().Equals("matrix", StringComparison.OrdinalIgnoreCase))
        {
            return new(IsMatrix: true);
        }

        var (columns, items) = (new Dictionary<string, string>(), text.Split(',', StringSplitOptions.TrimEntries));
        foreach (var item in items)
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [_, { Length: > 0 } column]
                || !Roles.Contains(RoleIn(item)) || !columns.TryAdd(RoleIn(item), column))
            {
                throw new UsageException(
                    $"--columns: cannot use {Excerpt.Of(item)}; give each of {string.Join(", ", Roles)} at most once, "
                    + "by number from 1 or by header name, as in time=3,source=1,target=2.");
            }
        }

        if (columns.ContainsKey("id") != columns.ContainsKey("parent"))
        {
            throw new UsageException("--columns: id and parent go together; give both, as in id=id,parent=reply_to_id.");
        }

        return new(Of("time"), Of("source"), Of("target"), Of("weight"), Of("stream"), Of("end"), Of("action"))
        {
            Id = Of("id"),
            Parent = Of("parent"),
            SourceCommunity = Of("source-community"),
            TargetCommunity = Of("target-community"),
            _items = items,
        };

        string? Of(string role) => columns.GetValueOrDefault(role);
    }

    /// <summary>The whole option that adds some roles to those that the user gave, for advice that works as it stands.</summary>
    public static string Advice(ColumnChoice? given, string roles) => "--columns " + string.Join(
        ',', (given?._items ?? []).ExceptBy(roles.Split(',').Select(RoleIn), RoleIn).Append(roles));

    private static string RoleIn(string item) => item.Split('=')[0].Trim().ToLowerInvariant();
}
