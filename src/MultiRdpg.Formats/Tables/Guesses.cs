namespace MultiRdpg.Formats.Tables;

/// <summary>The one test that a column must pass to be guessed, or advised, as an end or as the time.</summary>
internal static class Guesses
{
    // With fewer rows, any column may be unique, constant or mirrored by chance.
    private const int FewestRows = 12;

    private static readonly string[] Records = ["trace", "span", "message", "msg", "request", "event", "tweet", "uuid", "guid"];

    /// <summary>Why two columns do not look like the ends of edges, or null if they may be.</summary>
    public static string? FlawOfEnds(Column one, Column other) => Flaw(one) ?? Flaw(other)
        ?? (Mirror(one, other, bothWays: false) ? $"columns {one} and {other} mirror each other" : null);

    /// <summary>
    /// Whether two columns say the same, as an id and a name do. In a ring each node has one partner too, but the same ids are
    /// then at both ends.
    /// </summary>
    public static bool Mirror(Column one, Column other, bool bothWays)
    {
        (string One, string Other)[] rows =
            [.. one.Cells.Zip(other.Cells).Where(row => row is ({ Length: > 0 }, { Length: > 0 }))];
        var differing = Array.FindAll(rows, row => row.One != row.Other);
        var (forth, back) = (Determines(rows), Determines([.. rows.Select(row => (row.Other, row.One))]));
        return rows.Length >= FewestRows && (bothWays ? forth && back : forth || back || 10 * differing.Length < rows.Length)
            && !differing.Select(row => row.One).Intersect(differing.Select(row => row.Other)).Any();
    }

    /// <summary>Whether a column cannot be when each row happened: it is constant, or a fact about the row's source.</summary>
    public static bool IsNoTime(Column time, Column? source) => (time.Values.Length >= FewestRows / 2 && time.Distinct.Count == 1)
        || (source is not null && time.Values.Length >= FewestRows && Determines([.. source.Cells.Zip(time.Cells)]));

    private static string? Flaw(Column column) =>
        ColumnNames.Words(column.Name) is [.., var noun, "id"] && Records.Contains(noun) ? $"column {column} has ids of records"
        : column.Values.Length < FewestRows ? null
        : column.Distinct.Count == 1 ? $"column {column} has one value"
        : column.Distinct.Count == column.Values.Length ? $"column {column} has another value in every row"
        : null;

    // As a person's id gives their name. That needs values that come again.
    private static bool Determines((string From, string To)[] rows) =>
        rows.DistinctBy(row => row.From).Count() is var values && 2 * values <= rows.Length && rows.Distinct().Count() == values;
}
