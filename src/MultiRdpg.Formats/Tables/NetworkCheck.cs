namespace MultiRdpg.Formats.Tables;

/// <summary>Checks that two columns look like the ends of edges: they vary, recur, and draw on the same kind of id.</summary>
internal static class NetworkCheck
{
    private const int MostColumns = 40;
    private const int FewestRows = 6;

    /// <summary>Refuses ends that were taken only for coming first, if two other columns look more like a network.</summary>
    public static void RequireLikeliest(RoleAssignment roles)
    {
        // Two ids and a number are the usual edge list, and the start of a sorted one can look like anything.
        var (source, target, free) = (roles.Source!, roles.Target!, roles.Free);
        if (roles.Table.Body.Length < FewestRows || (free is [] or [{ IsNumeric: true }] && !source.IsSerial))
        {
            return;
        }

        // Attributes such as a class also recur at both ends, but have fewer values than the nodes.
        var fewest = Recurs(source) && Recurs(target) ? Math.Min(source.Distinct.Count, target.Distinct.Count) : 1;
        var better = Likeliest([source, target, .. free], (one, other) => Score(one, other) > Math.Max(2, Score(source, target))
            && (Math.Min(one.Distinct.Count, other.Distinct.Count) > fewest || (source.Kind != target.Kind && !one.IsNumeric))
            && (free.Length > 1 || Overlap(one, other) > 0.3));
        if (better is var (first, second))
        {
            throw roles.Ambiguity(
                $"columns {source} and {target} come first, but columns {first} and {second} look more like the ends of edges",
                roles.Ends((first, second)), roles.Ends((source, target)));
        }
    }

    /// <summary>Of the pairs of columns that qualify, the one most like a network.</summary>
    public static (Column Source, Column Target)? Likeliest(IEnumerable<Column> columns, Func<Column, Column, bool> qualifies)
    {
        Column[] ids = [.. columns.Distinct().Where(column => column.Numbers.All(decimal.IsInteger)).Take(MostColumns)];
        return ids
            .SelectMany(one => ids.Where(other => one.Index < other.Index && qualifies(one, other)
                && Guesses.FlawOfEnds(one, other) is null).Select(other => (one, other)))
            .OrderByDescending(pair => (Score(pair.one, pair.other), !pair.one.IsNumeric, Overlap(pair.one, pair.other)))
            .Select(pair => ColumnNames.IsAddressee(pair.one.Name) && !ColumnNames.IsAddressee(pair.other.Name)
                ? (pair.other, pair.one)
                : pair)
            .Cast<(Column, Column)?>().FirstOrDefault();
    }

    /// <summary>The share of their ids that two columns have in common.</summary>
    public static double Overlap(Column one, Column other) =>
        one.Distinct.Count(other.Distinct.Contains) / Math.Max(1.0, one.Distinct.Union(other.Distinct).Count());

    private static int Score(Column one, Column other) => new[]
    {
        one.Distinct.Count > 1 && other.Distinct.Count > 1,
        (Recurs(one) && Recurs(other)) || (!one.IsSerial && Overlap(one, other) > 0),
        one.Kind == other.Kind,
        one.Kind == IdKind.Address && other.Kind == IdKind.Address,
        Overlap(one, other) > 0.2 && !one.IsSerial,
    }.Count(holds => holds);

    private static bool Recurs(Column column) => column.Distinct.Count < column.Values.Length;
}
