using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>A pair before an onset and since. With direction watched it goes from the source to the target.</summary>
/// <param name="Source">A place in the window.</param>
/// <param name="Target">The same.</param>
/// <param name="Share">The share of the snapshots that had it.</param>
/// <param name="Weight">Its mean weight, counting 0 where it was missing. Without weights, the same as the share.</param>
internal sealed record PairChange(
    int Source, int Target, (double Before, double After) Share, (double Before, double After) Weight)
{
    public bool Touches(int node) => Source == node || Target == node;

    public int Other(int node) => Source == node ? Target : Source;
}

/// <summary>The graphs before an onset against those since. Every figure in an alert is counted here.</summary>
/// <param name="recent">The snapshots.</param>
/// <param name="run">The snapshots from the onset to the newest, both counted.</param>
/// <param name="isLeftOut">Ages that are no part of the time before, because they belong to another incident.</param>
internal sealed class Comparison(Recent recent, int run, Func<int, bool> isLeftOut)
{
    private (double[] Before, double[] After)? _degrees;
    private (double[] Before, double[] After)? _strengths;

    public Recent Recent => recent;

    public int Run => run;

    public Split Split { get; } = Split.Of(recent, run, isLeftOut);

    /// <summary>Each node's mean degree.</summary>
    public (double[] Before, double[] After) Degrees => _degrees ??= Split.Means(recent.Window.Degrees);

    public bool IsLeftOut(int age) => isLeftOut(age);

    public string Id(int node) => recent.Window.Ids[node];

    /// <summary>The mean of a number that is given by age.</summary>
    public (double Before, double After) Mean(Func<int, double> valueAt) =>
        Split.Means([.. Split.Before.Select((weight, k) => weight + Split.After[k] > 0 ? valueAt(recent.Index(k)) : 0)]);

    /// <summary>Each node's mean total weight.</summary>
    public (double[] Before, double[] After) Strengths() => _strengths ??= Split.Means(k =>
    {
        var strengths = new double[recent.NodeCount];
        foreach (var (source, target, weight) in Edges(k))
        {
            strengths[source] += weight;
            strengths[target] += source == target ? 0 : weight;
        }

        return strengths;
    });

    /// <summary>Every pair that one of these nodes had, before or since.</summary>
    public PairChange[] PairsAt(IEnumerable<int> nodes)
    {
        var chosen = new bool[recent.NodeCount];
        foreach (var node in nodes)
        {
            chosen[node] = true;
        }

        Dictionary<(int Source, int Target), PairChange> pairs = [];
        foreach (var k in Enumerable.Range(0, Split.Before.Length).Where(k => Split.Before[k] + Split.After[k] > 0))
        {
            double before = Split.Before[k], after = Split.After[k];
            foreach (var (source, target, weight) in Edges(k, chosen))
            {
                var pair = pairs.GetValueOrDefault((source, target)) ?? new(source, target, default, default);
                pairs[(source, target)] = pair with
                {
                    Share = (pair.Share.Before + before, pair.Share.After + after),
                    Weight = (pair.Weight.Before + (before * weight), pair.Weight.After + (after * weight)),
                };
            }
        }

        return [.. pairs.Values.OrderBy(pair => (pair.Source, pair.Target))];
    }

    /// <summary>Snapshot k's edges as they are watched: all, or those with a chosen end.</summary>
    private IEnumerable<(int Source, int Target, double Weight)> Edges(int k, bool[]? chosen = null)
    {
        var (graph, places, options) = (recent.Window[k].Graph, recent.Window[k].Places, recent.Options);
        foreach (var (e, low, high) in chosen is null ? graph.Pairs.Each : Touching(graph.Pairs, places, chosen))
        {
            if (graph.Weight(e, backward: false, options.Directed) is var forward && (forward != 0 || !options.Directed))
            {
                yield return (places[low], places[high], options.Weighted ? forward : 1);
            }

            if (graph.Weight(e, backward: true, options.Directed) is not 0 and var backward)
            {
                yield return (places[high], places[low], options.Weighted ? backward : 1);
            }
        }
    }

    private static List<(int Index, int Low, int High)> Touching(PackedPairs pairs, int[] places, bool[] chosen)
    {
        var own = Array.ConvertAll(places, place => chosen[place]);
        List<(int, int, int)> found = [];
        foreach (var (low, start, end) in pairs.Rows)
        {
            for (var e = start; e < end; e++)
            {
                if (own[low] || own[pairs.Highs[e]])
                {
                    found.Add((e, low, pairs.Highs[e]));
                }
            }
        }

        return found;
    }
}
