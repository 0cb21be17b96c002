namespace MultiRdpg.Graphs;

/// <summary>
/// The one order of node ids: shorter first, then by code unit, which puts whole numbers in numeric order.
/// It makes every result independent of the order in which nodes and edges arrived.
/// </summary>
internal sealed class IdOrder : IComparer<string>
{
    public static IdOrder Instance { get; } = new();

    public int Compare(string? x, string? y) =>
        x?.Length == y?.Length ? string.CompareOrdinal(x, y) : (x?.Length ?? -1) - (y?.Length ?? -1);

    /// <summary>The ids of two ordered lists, in order and once each.</summary>
    public static string[] Union(string[] first, string[] second)
    {
        var union = new List<string>(Math.Max(first.Length, second.Length));
        int i = 0, j = 0;
        while (i < first.Length && j < second.Length)
        {
            var order = Instance.Compare(first[i], second[j]);
            union.Add(order <= 0 ? first[i] : second[j]);
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        return [.. union, .. first.AsSpan(i), .. second.AsSpan(j)];
    }

    /// <summary>Where each of the ordered <paramref name="ids"/> stands in the ordered <paramref name="all"/>, or -1.</summary>
    public static int[] Places(string[] ids, string[] all)
    {
        var places = new int[ids.Length];
        var place = 0;
        for (var i = 0; i < ids.Length; i++)
        {
            var order = -1;
            while (place < all.Length && (order = Instance.Compare(all[place], ids[i])) < 0)
            {
                place++;
            }

            places[i] = order == 0 ? place++ : -1;
        }

        return places;
    }
}
