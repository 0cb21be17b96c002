using MultiRdpg.Streaming.Comparisons;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Which way the edges that changed go, seen from some nodes. The victim of a pile-on was contacted, and contacted nobody.
/// </summary>
internal sealed class Way
{
    public Way(Comparison change, int[] nodes, PairChange[] pairs, Involvement involvement)
    {
        var (chosen, role) = (nodes.ToHashSet(), involvement.Role(nodes[0]));
        IsOneWay = change.Directed && role != SubjectRole.Both && nodes.All(node => involvement.Role(node) == role);
        Verb = !IsOneWay ? "had"
            : role == SubjectRole.Source ? "contacted"
            : nodes.Length > 1 ? "were contacted by" : "was contacted by";
        Pairs = IsOneWay
            ? Array.FindAll(pairs, pair => chosen.Contains(role == SubjectRole.Source ? pair.Source : pair.Target))
            : [.. (change.Directed ? change.PairsAt(nodes, directed: false) : pairs)
                .SelectMany(pair => Enumerable.Repeat(
                    pair, new[] { pair.Source, pair.Target }.Distinct().Count(chosen.Contains)))];
    }

    public bool IsOneWay { get; }

    /// <summary>What the nodes did with their partners.</summary>
    public string Verb { get; }

    /// <summary>
    /// The pairs that go that way, or without one all pairs: each once for each of these nodes that it counts for.
    /// </summary>
    public PairChange[] Pairs { get; }
}
