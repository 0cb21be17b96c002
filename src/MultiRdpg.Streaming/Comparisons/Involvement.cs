namespace MultiRdpg.Streaming.Comparisons;

/// <summary>How much of a change each node of the window sent, and how much it received.</summary>
internal sealed class Involvement(int nodeCount)
{
    private readonly double[] _sent = new double[nodeCount];
    private readonly double[] _received = new double[nodeCount];

    /// <summary>The whole change. Each edge counts once here, and once for each of its ends.</summary>
    public double Total { get; private set; }

    public double this[int node] => _sent[node] + _received[node];

    /// <summary>The nodes that have a part in it, the most involved first.</summary>
    public IEnumerable<int> Ranked => Enumerable.Range(0, nodeCount).Where(node => this[node] > 1e-9 * Math.Abs(Total))
        .OrderByDescending(node => this[node]);

    /// <summary>Of the pairs that moved this way.</summary>
    public static Involvement Of(Comparison change, IEnumerable<PairChange> pairs, Func<PairChange, double> moved)
    {
        var involvement = new Involvement(change.Recent.NodeCount);
        foreach (var pair in pairs)
        {
            involvement.Add(pair.Source, pair.Target, Math.Max(0, moved(pair)));
        }

        return involvement;
    }

    /// <summary>Of the edges for which something holds: each node's net change in them, times the sign.</summary>
    public static Involvement Of(Comparison change, int sign, bool weighted, Func<int, int, bool> holds)
    {
        var involvement = new Involvement(change.Recent.NodeCount);
        change.ForEachEdge(directed: true, weighted, (source, target, figure) =>
            involvement.Add(source, target, holds(source, target) ? sign * figure.Change : 0));
        return involvement;
    }

    /// <summary>Of the edges in the first snapshot since the onset that the window did not have before.</summary>
    public static Involvement OfNewEdges(Comparison change)
    {
        var (recent, age) = (change.Recent, change.Run - 1);
        var involvement = new Involvement(recent.NodeCount);
        var (graph, places, lags) = (recent.Graph(age), recent.Places(age), recent.Lags(age, change.Run));
        foreach (var (e, low, high) in graph.Pairs.Each.Where(pair => (recent.Seen(age)[pair.Index] & lags) == 0))
        {
            involvement.Add(places[low], places[high], graph.Forward(e) != 0 ? 1 : 0);
            involvement.Add(places[high], places[low], graph.Backward(e) != 0 ? 1 : 0);
        }

        return involvement;
    }

    /// <summary>A node is a source if it sent the greater part by far.</summary>
    public SubjectRole Role(int node)
    {
        var (sent, received) = (Math.Max(0, _sent[node]), Math.Max(0, _received[node]));
        return sent > Tuning.PlainShare * (sent + received) ? SubjectRole.Source
            : received > Tuning.PlainShare * (sent + received) ? SubjectRole.Target
            : SubjectRole.Both;
    }

    /// <summary>Whether these nodes are an end of half of the change, or more.</summary>
    public bool LiesMostlyAt(IEnumerable<int> nodes) => Total > 0 && 2 * nodes.Sum(node => Math.Max(0, this[node])) >= Total;

    private void Add(int source, int target, double amount)
    {
        _sent[source] += amount;
        _received[target] += amount;
        Total += amount;
    }
}
