using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Picks, among the pairs at an alert's nodes, those that changed most, and some that did not for a picture.</summary>
internal sealed class ChangedPairs
{
    private const int Listed = 10;
    private const int Drawn = 60;

    private readonly Comparison _change;
    private readonly PairChange[] _changed;
    private readonly PairChange[] _kept;

    /// <param name="change">The graphs before and since.</param>
    /// <param name="nodes">The alert's nodes, the clearest first.</param>
    /// <param name="units">The leading signal's units. Pairs among them come first.</param>
    public ChangedPairs(Comparison change, int[] nodes, Unit[] units)
    {
        _change = change;
        var named = units.Where(unit => unit.Kind == UnitKind.Pair).Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        int Rank(int node) => Array.IndexOf(nodes, node) is >= 0 and var rank ? rank : nodes.Length;
        int Named(PairChange pair) => named.GetValueOrDefault(Unit.Pair(pair.Source, pair.Target), named.Count);
        var pairs = (nodes.Length > 0 ? change.PairsAt(nodes) : [])
            .OrderBy(Named).ThenByDescending(pair => Math.Round(Size(pair), 1))
            .ThenByDescending(pair => Rank(pair.Source) < nodes.Length && Rank(pair.Target) < nodes.Length)
            .ThenBy(pair => Math.Min(Rank(pair.Source), Rank(pair.Target)))
            .ThenByDescending(pair => Math.Abs(pair.Weight.After - pair.Weight.Before))
            .ToLookup(pair => Named(pair) < named.Count || Size(pair) >= Tuning.NamedShare);
        _changed = [.. pairs[true].Take(Drawn * 3 / 4)];
        _kept = [.. pairs[false].Where(pair => pair.Share is { Before: > 0, After: > 0 })
            .OrderByDescending(pair => pair.Share.Before + pair.Share.After).Take(Drawn - _changed.Length)];
    }

    public EdgeChange[] Top() => [.. _changed.Take(Listed).Select(Edge)];

    public EdgeChange[] Neighbourhood() => [.. _changed.Concat(_kept).Select(Edge)];

    /// <summary>From 0 to 1: the change in the pair's weight, relative to the weight that it has when it is there.</summary>
    private static double Size(PairChange pair) => Math.Abs(pair.Weight.After - pair.Weight.Before)
        / Math.Max(pair.Weight.Before / Math.Max(1e-9, pair.Share.Before), pair.Weight.After / Math.Max(1e-9, pair.Share.After));

    private EdgeChange Edge(PairChange pair) =>
        new(_change.Id(pair.Source), _change.Id(pair.Target), Numbers.Rounded(pair.Weight.Before),
            Numbers.Rounded(pair.Weight.After));
}
