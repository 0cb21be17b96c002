namespace MultiRdpg.Reports.Communities;

/// <summary>A few communities, and the mean edges in a snapshot from each to each.</summary>
/// <param name="Communities">The rows and columns. One without an id has no page.</param>
/// <param name="Flows">Symmetric unless <paramref name="Directed"/>.</param>
/// <param name="Directed">Whether a flow goes from its row to its column.</param>
internal sealed record FlowGrid(
    IReadOnlyList<(string? Id, string Name, int Size)> Communities, IReadOnlyList<IReadOnlyList<double>> Flows, bool Directed)
{
    public int Count => Communities.Count;

    public double Largest => Flows.SelectMany(row => row).DefaultIfEmpty().Max();

    /// <summary>Both ways together.</summary>
    public double Between(int one, int other) => Flows[one][other] + (Directed ? Flows[other][one] : 0);
}
