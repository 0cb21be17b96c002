using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The last snapshots of a stream, on the nodes that any of them has. Immutable. The order of the nodes depends on
/// these snapshots alone, not on those that came before, so a restored window computes exactly what the original would.
/// </summary>
internal sealed class Window
{
    private readonly Member[] _members;

    private Window(string[] ids, Member[] members)
    {
        Ids = ids;
        _members = members;
    }

    public static Window Empty { get; } = new([], []);

    /// <summary>In <see cref="IdOrder"/>.</summary>
    public string[] Ids { get; }

    public int Count => _members.Length;

    public int NodeCount => Ids.Length;

    public IReadOnlyList<Snapshot> Snapshots => Array.ConvertAll(_members, member => member.Snapshot);

    public PlacedGraph[] Graphs => Array.ConvertAll(_members, member => member.Placed);

    public Snapshot this[Index k] => _members[k].Snapshot;

    public static Window Of(IEnumerable<Snapshot> snapshots) =>
        snapshots.Aggregate(Empty, (window, snapshot) => window.With(snapshot));

    /// <summary>Where each node of snapshot k stands in <see cref="Ids"/>. It keeps their order.</summary>
    public int[] Places(int k) => _members[k].Places;

    /// <summary>The degree of each node of the window in snapshot k. A self-loop counts once.</summary>
    public double[] Degrees(int k) => CopyDegrees(k, new double[NodeCount]);

    /// <summary>The same, written into the start of <paramref name="degrees"/>, which it returns.</summary>
    public T[] CopyDegrees<T>(int k, T[] degrees)
        where T : INumberBase<T>
    {
        var member = _members[k];
        for (var node = 0; node < member.Degrees.Length; node++)
        {
            degrees[member.Places[node]] = T.CreateTruncating(member.Degrees[node]);
        }

        return degrees;
    }

    /// <summary>Which earlier snapshots had each pair of snapshot k.</summary>
    public PairHistory PairHistory(int k) => _members[k].PairHistory;

    /// <summary>A number for each of snapshot k's own nodes, which depends on that graph alone. It is counted once.</summary>
    public float[] Counted(int k, string name, Func<Graph, float[]> count) =>
        _members[k].Counts.GetOrAdd(name, _ => count(this[k].Graph));

    /// <summary>Snapshot k's A₊ on its own nodes, for the exact engine. It is computed once.</summary>
    public Matrix<double>? PositivePart(int k) => _members[k].PositivePart.Value;

    public Window With(Snapshot snapshot)
    {
        var (ids, members) = (Ids, _members);
        var places = IdOrder.Places(snapshot.Graph.Ids, ids);
        if (places.Contains(-1))
        {
            ids = IdOrder.Union(Ids, snapshot.Graph.Ids);
            members = Moved(members, IdOrder.Places(Ids, ids));
            places = IdOrder.Places(snapshot.Graph.Ids, ids);
        }

        // Each id is held once, not once for each snapshot.
        var graph = new Graph(Array.ConvertAll(places, place => ids[place]), snapshot.Graph.Pairs, snapshot.Graph.Traffic);
        var matrix = new Adjacency(graph.Pairs, graph.NodeCount);
        var placed = new PlacedGraph(matrix, Through(places, matrix.Nodes));
        var degrees = new int[graph.NodeCount];
        Pair.CountDegrees(graph.Pairs, degrees);
        var part = new Lazy<Matrix<double>?>(() => ExactEngine.PositivePart(graph.Pairs, graph.NodeCount));
        var history = Windows.PairHistory.Of(
            Pair.Renumber(graph.Pairs, places), ids.Length,
            Enumerable.Reverse(members).Select(member => (member.Snapshot.Graph.Pairs, member.Places)));
        return new(ids, [.. members, new(snapshot with { Graph = graph }, degrees, places, placed, history, part)]);
    }

    /// <summary>At most so many of the newest snapshots. Nodes that only the others had are forgotten.</summary>
    public Window Newest(int count)
    {
        if (count >= Count)
        {
            return this;
        }

        var members = _members[^count..];
        var used = new bool[NodeCount];
        foreach (var member in members)
        {
            foreach (var place in member.Places)
            {
                used[place] = true;
            }
        }

        if (!used.Contains(false))
        {
            return new(Ids, members);
        }

        var kept = 0;
        return new(
            [.. Ids.Where((_, node) => used[node])], Moved(members, Array.ConvertAll(used, isUsed => isUsed ? kept++ : -1)));
    }

    private static Member[] Moved(Member[] members, int[] map) => Array.ConvertAll(members, member => member with
    {
        Places = Through(map, member.Places),
        Placed = member.Placed with { Rows = Through(map, member.Placed.Rows) },
    });

    private static int[] Through(int[] map, int[] nodes)
    {
        var mapped = GC.AllocateUninitializedArray<int>(nodes.Length);
        for (var i = 0; i < nodes.Length; i++)
        {
            mapped[i] = map[nodes[i]];
        }

        return mapped;
    }

    private sealed record Member(
        Snapshot Snapshot, int[] Degrees, int[] Places, PlacedGraph Placed, PairHistory PairHistory,
        Lazy<Matrix<double>?> PositivePart)
    {
        public ConcurrentDictionary<string, float[]> Counts { get; } = new(concurrencyLevel: 1, capacity: 3);
    }
}
