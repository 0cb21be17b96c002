namespace MultiRdpg.Reports.Alerts;

/// <summary>
/// Two columns: an alert's first node on the left, and its partners on the right. Each node has a row of its own, so that no
/// name covers another.
/// </summary>
/// <param name="Left">From the top down.</param>
/// <param name="Right">From the top down.</param>
/// <param name="Pairs">Those with both ends in a column.</param>
internal sealed record NeighbourhoodLayout(string[] Left, string[] Right, PairChange[] Pairs)
{
    public const int MostPartners = 18;

    public static NeighbourhoodLayout Of(IEnumerable<string> subjects, PairChange[] pairs)
    {
        var ends = pairs.OrderBy(pair => pair.Kind == PairKind.Kept).SelectMany(Ends).Distinct().ToList();
        string[] named = [.. subjects.Intersect(ends).DefaultIfEmpty(ends[0])];
        var left = LeftColumn(named, Array.FindAll(pairs, pair => pair.Kind != PairKind.Kept));

        // A partner stands level with the nodes that it is joined to, which spares most crossings.
        string[] right =
        [
            .. named.Union(ends).Except(left).Take(MostPartners)
            .OrderBy(partner => pairs.Where(pair => Ends(pair).Contains(partner))
                .SelectMany(Ends).Select(node => Array.IndexOf(left, node)).Where(row => row >= 0)
                .DefaultIfEmpty(left.Length).Average()),
        ];
        return new(left, right, [.. pairs.Where(pair => Ends(pair).All(node => left.Contains(node) || right.Contains(node)))]);
    }

    // A line across is easier to follow than one within a column, so each of the alert's nodes takes the side that is
    // opposite most of its changed pairs.
    private static string[] LeftColumn(string[] named, PairChange[] changed)
    {
        var left = new List<string>();
        foreach (var (rank, node) in named.Index())
        {
            var placed = changed.Select(Ends).Where(ends => ends.Contains(node)).SelectMany(ends => ends)
                .Where(other => Array.IndexOf(named, other) < rank).ToList();
            if (2 * placed.Count(left.Contains) <= placed.Count)
            {
                left.Add(node);
            }
        }

        return [.. left];
    }

    private static string[] Ends(PairChange pair) => [pair.Edge.Source, pair.Edge.Target];
}
