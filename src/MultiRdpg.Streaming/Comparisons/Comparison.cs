using MultiRdpg.Streaming.Baselines;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>A pair before an onset and since. With direction it goes from the source to the target.</summary>
/// <param name="Source">A place in the window.</param>
/// <param name="Target">The same.</param>
/// <param name="Share">The share of the snapshots that had it.</param>
/// <param name="Weight">Its mean weight, counting 0 where it was missing. Without weights, the same as the share.</param>
internal sealed record PairChange(int Source, int Target, Figure Share, Figure Weight)
{
    public bool Touches(int node) => Source == node || Target == node;

    public int Other(int node) => Source == node ? Target : Source;
}

/// <summary>
/// The graphs before an onset against those since. Every figure in an alert is a plain mean that is counted here.
/// </summary>
/// <param name="recent">The snapshots.</param>
/// <param name="before">Ages, the newest first. They lie beyond the window only for a total with a long cycle.</param>
/// <param name="run">The later period is the ages below this.</param>
internal sealed class Comparison(Recent recent, int[] before, int run)
{
    private (double[] Before, double[] After)? _degrees;

    public Recent Recent => recent;

    public int Run => run;

    public int[] Before => before;

    public int[] After { get; } = [.. Enumerable.Range(0, run)];

    /// <summary>Whether the window still has the graphs of both periods, and not just the history their totals.</summary>
    public bool HasGraphs => before[^1] < recent.Window.Count;

    /// <summary>Whether weights are watched, and were in both periods.</summary>
    public bool Weighted => recent.Options.Weighted && HasTraffic;

    /// <summary>The same for direction.</summary>
    public bool Directed => recent.Options.Directed && HasTraffic;

    /// <summary>Each node's mean degree.</summary>
    public (double[] Before, double[] After) Degrees => _degrees ??= (MeanDegrees(before), MeanDegrees(After));

    private bool HasTraffic => before[^1] < recent.CountWithTraffic || recent.CountWithTraffic == recent.Count;

    public string Id(int node) => recent.Window.Ids[node];

    /// <summary>The means of a number that is given by age.</summary>
    public Figure Mean(Func<int, double> valueAt) => new(before.Average(valueAt), After.Average(valueAt));

    /// <summary>Whether a figure moved this way, and far enough to matter and to show in its digits.</summary>
    public bool Confirms(Figure figure, int sign) => figure.Sign == sign && figure.Effect >= recent.Options.MinEffect
        && Numbers.Text(figure.Before) != Numbers.Text(figure.After);

    /// <summary>Every pair that one of these nodes had in either period.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="directed">Whether each way is a pair of its own, if direction is known.</param>
    public PairChange[] PairsAt(IEnumerable<int> nodes, bool directed = true)
    {
        var chosen = new bool[recent.NodeCount];
        foreach (var node in nodes)
        {
            chosen[node] = true;
        }

        Dictionary<(int Source, int Target), (Figure Count, Figure Weight)> pairs = [];
        foreach (var age in After.Concat(before))
        {
            Figure one = age < run ? new(0, 1) : new(1, 0);
            Edges.ForEach(recent, age, directed && Directed, chosen, (source, target, weight) =>
            {
                var (count, total) = pairs.GetValueOrDefault((source, target));
                pairs[(source, target)] = (count + one, total + (one * (Weighted ? weight : 1)));
            });
        }

        Figure Mean(Figure sum) => new(sum.Before / before.Length, sum.After / run);
        return [.. pairs.OrderBy(pair => pair.Key)
            .Select(pair => new PairChange(pair.Key.Source, pair.Key.Target, Mean(pair.Value.Count), Mean(pair.Value.Weight)))];
    }

    /// <summary>Calls an action with each edge of both periods, and with what it adds to their means.</summary>
    /// <param name="directed">Whether each way is an edge of its own, if direction is known.</param>
    /// <param name="weighted">Whether an edge adds its weight, if that is known, or 1.</param>
    /// <param name="action">Gets the source, the target and the figure.</param>
    public void ForEachEdge(bool directed, bool weighted, Action<int, int, Figure> action)
    {
        weighted &= Weighted;
        foreach (var age in After.Concat(before))
        {
            Figure one = age < run ? new(0, 1.0 / run) : new(1.0 / before.Length, 0);
            Edges.ForEach(
                recent, age, directed && Directed, null,
                (source, target, weight) => action(source, target, weighted ? one * weight : one));
        }
    }

    /// <summary>
    /// How many of these pairs are new in a snapshot: since the onset, those that the earlier period never had; and in that
    /// period, those that no other snapshot of it had.
    /// </summary>
    public Figure NewAmong(IEnumerable<PairChange> pairs) => pairs.Aggregate(default(Figure), (sum, pair) => sum + new Figure(
        Math.Round(pair.Share.Before * before.Length) == 1 ? pair.Share.Before : 0,
        pair.Share.Before == 0 ? pair.Share.After : 0));

    private double[] MeanDegrees(int[] ages)
    {
        var sums = new double[recent.NodeCount];
        foreach (var (places, degrees) in ages.Select(age => (recent.Places(age), recent.Graph(age).Degrees)))
        {
            for (var own = 0; own < places.Length; own++)
            {
                sums[places[own]] += degrees[own];
            }
        }

        return Array.ConvertAll(sums, sum => sum / ages.Length);
    }
}
