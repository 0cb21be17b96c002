using MultiRdpg.Formats.Input;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>A column in which each row adds its edge or removes it. An edge lasts from the one to the other.</summary>
internal sealed class ActionColumn(Table table, Roles roles, InputFile file)
{
    private static readonly HashSet<string> Adding =
        new(["+", "1", "+1", "add", "added", "insert", "create", "follow", "connect"], StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Removing =
        new(["-", "-1", "remove", "removed", "delete", "deleted", "del", "unfollow", "disconnect"], Adding.Comparer);

    private readonly bool _isNamed = file.Options.Columns?.Action is not null;

    // Beside 1 or a word, "-" is a missing value.
    private readonly bool _hasPlus = table.Body.Any(row => row[roles.Action!.Index] == "+");
    private readonly HashSet<int> _removals = [];
    private bool _hasOtherValues;

    /// <summary>A column whose first values are actions. A weight is one only without a header, as in KONECT.</summary>
    public static Column? Find(RoleAssignment roles) =>
        roles.Free.Concat(roles.Table.Header is null ? roles.Weight ?? [] : []).FirstOrDefault(column =>
            column.Mostly(value => Adding.Contains(value) || Removing.Contains(value)) && column.Values.Any(Adding.Contains)
            && !ColumnNames.Words(column.Name).Any(word => word is "sign" or "rating" or "vote" or "sentiment" or "label"));

    /// <summary>Says why the row's action is not valid, if it is not.</summary>
    public string? Fault(IRows row) => _isNamed && Removes(row) is null
        ? $"the action {Excerpt.Of(roles.Action!.TextIn(row))} is not known; write + or -, or add or remove"
        : null;

    public void Add(IRows row, int edge)
    {
        _hasOtherValues |= Removes(row) is null;
        if (Removes(row) == true)
        {
            _removals.Add(edge);
        }
    }

    /// <summary>When each edge ends; <see cref="EdgeList.NoEdge"/> for a removal. Null if the column is something else.</summary>
    public long[]? Ends(EdgeList list)
    {
        // Signs of trust look alike, but there a minus need not follow a plus, and a plus may follow another.
        var (ends, outOfTurn) = _isNamed || (_removals.Count > 0 && !_hasOtherValues) ? Match(list) : default;
        if (ends is not null && (_isNamed || 10 * outOfTurn <= _removals.Count))
        {
            list.Edges.HasWeights &= roles.Action != roles.Weight;
            file.Note($"column {roles.Action} adds and removes edges; {Readable.Count(_removals.Count, "row")} removed one");
            return ends;
        }

        if (roles.Action == roles.Weight && _removals.Count > 0 && file.WatchesWeights(list.Streams?[0] ?? file.StreamName))
        {
            throw file.Fault(list.LineOf(_removals.Min()), "the weight is negative, and cannot be watched; leave out --weighted");
        }

        return ends is null || roles.Action!.IsNumeric ? null : throw file.Fault(
            $"column {roles.Action} could add and remove edges, or only label them; "
            + $"pass {file.ColumnsWith($"action={roles.Action.Index + 1}")} or {file.ColumnsWith("action=none")}");
    }

    private bool? Removes(IRows row) => roles.Action!.TextIn(row) is var text
        && Adding.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text) ? false
        : Removing.Contains(text.ToString()) && (text is not "-" || _hasPlus || _isNamed) ? true
        : null;

    private (long[]? Ends, int OutOfTurn) Match(EdgeList list)
    {
        var (times, arcs) = (list.Times!.Ticks, list.Edges.Arcs);
        var (ends, open, outOfTurn) = (new long[times.Count], new Dictionary<(string?, long), int>(), 0);
        foreach (var edge in Enumerable.Range(0, times.Count).OrderBy(edge => times[edge]))
        {
            // An edge that is added again lasts on from there. A removal may name the ends the other way round.
            var (stream, removes) = (list.Streams?[edge], _removals.Contains(edge));
            var wasOpen = open.Remove((stream, arcs[edge]), out var added)
                || (removes && open.Remove((stream, Arc.Of(Arc.Target(arcs[edge]), Arc.Source(arcs[edge]))), out added));
            ends[edge] = removes ? EdgeList.NoEdge : EdgeList.StillOpen;
            ends[added] = wasOpen ? times[edge] : ends[added];
            outOfTurn += wasOpen == removes ? 0 : 1;
            if (!removes)
            {
                open[(stream, arcs[edge])] = edge;
            }
        }

        return (ends, outOfTurn);
    }
}
