using System.Numerics;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The last snapshots of a stream, on the nodes that any of them has. Immutable. The order of the nodes depends on
/// these snapshots alone, not on those that came before, so a restored window computes exactly what the original would.
/// </summary>
internal sealed class Window
{
    private readonly KeptSnapshot[] _members;

    private Window(string[] ids, KeptSnapshot[] members)
    {
        Ids = ids;
        _members = members;
    }

    public static Window Empty { get; } = new([], []);

    /// <summary>In <see cref="IdOrder"/>. Each is held once, not once for each snapshot.</summary>
    public string[] Ids { get; }

    public int Count => _members.Length;

    public int NodeCount => Ids.Length;

    /// <summary>The edges of all its snapshots together.</summary>
    public long EdgeCount => _members.Sum(member => (long)member.Graph.EdgeCount);

    public IReadOnlyList<KeptSnapshot> Members => _members;

    /// <summary>The snapshots as they came. The list holds nothing beside the window.</summary>
    public IReadOnlyList<Snapshot> Snapshots => new SnapshotList(this);

    public PlacedGraph[] Graphs =>
        Array.ConvertAll(_members, member => new PlacedGraph(new UpperTriangle(member.Graph.Pairs), member.Places));

    public KeptSnapshot this[Index k] => _members[k];

    public static Window Of(IEnumerable<Snapshot> snapshots) => snapshots is SnapshotList { IsAsPacked: true } packed
        ? packed.Window
        : snapshots.Aggregate(Empty, (window, snapshot) => window.With(snapshot));

    /// <summary>Takes snapshots one at a time, so that a stored window is never held whole in any larger form.</summary>
    public static IReadOnlyList<Snapshot> Pack(IEnumerable<Snapshot> snapshots) =>
        new SnapshotList(Of(snapshots)) { IsAsPacked = true };

    /// <summary>The first of a snapshot's own nodes that stands at this place in the window, or after it.</summary>
    public static int FirstFrom(int[] places, int place) => Array.BinarySearch(places, place) is var own && own < 0 ? ~own : own;

    /// <summary>The degree of each node of the window in snapshot k. A self-loop counts once.</summary>
    public double[] Degrees(int k) => Spread(k, _members[k].Graph.Degrees, new double[NodeCount]);

    /// <summary>Each node's degrees in all snapshots together.</summary>
    public double[] TotalDegrees()
    {
        var totals = new double[NodeCount];
        foreach (var (places, degrees) in _members.Select(member => (member.Places, member.Graph.Degrees)))
        {
            for (var node = 0; node < places.Length; node++)
            {
                totals[places[node]] += degrees[node];
            }
        }

        return totals;
    }

    /// <summary>Writes numbers for snapshot k's own nodes into a row for the window's, which it returns.</summary>
    public T[] Spread<T>(int k, float[] own, T[] row)
        where T : INumberBase<T>
    {
        var places = _members[k].Places;
        for (var node = 0; node < places.Length; node++)
        {
            row[places[node]] = T.CreateTruncating(own[node]);
        }

        return row;
    }

    public Window With(Snapshot snapshot)
    {
        var (ids, members, given) = (Ids, _members, snapshot.Graph);
        var all = IdOrder.Places(given.Ids, ids);
        if (all.Contains(-1))
        {
            ids = IdOrder.Union(Ids, given.Ids);
            members = Moved(members, IdOrder.Places(Ids, ids));
            all = IdOrder.Places(given.Ids, ids);
        }

        var degrees = new int[given.NodeCount];
        Pair.CountDegrees(given.Pairs, degrees);
        var graph = new KeptGraph(given, degrees);
        var last = members.LastOrDefault();
        var places = Shared([.. all.Where((_, node) => degrees[node] > 0)], last?.Places);
        var isolated = Shared([.. all.Where((_, node) => degrees[node] == 0)], last?.Isolated);
        var history = PairHistory.Of(graph.Pairs, places, ids.Length, members);
        return new(ids, [.. members, new(snapshot.Stream, snapshot.Time, graph, places, isolated, history)]);
    }

    /// <summary>At most so many of the newest snapshots. Nodes that only the others had are forgotten.</summary>
    public Window Newest(int count) => count >= Count ? this : Only(_members[^count..]);

    /// <summary>All snapshots but the newest.</summary>
    public Window WithoutNewest() => Only(_members[..^1]);

    /// <summary>A node's place, or -1 if no snapshot has it.</summary>
    public int PlaceOf(string id) => Math.Max(-1, Array.BinarySearch(Ids, id, IdOrder.Instance));

    private Window Only(KeptSnapshot[] members)
    {
        var used = new bool[NodeCount];
        foreach (var places in members.SelectMany(member => new[] { member.Places, member.Isolated }).Distinct())
        {
            foreach (var place in places)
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

    /// <summary>Snapshots in a row that have the same nodes hold one list of them.</summary>
    private static int[] Shared(int[] places, int[]? before) => places.AsSpan().SequenceEqual(before) ? before ?? [] : places;

    private static KeptSnapshot[] Moved(KeptSnapshot[] members, int[] map)
    {
        Dictionary<int[], int[]> moved = [];
        int[] Move(int[] places) => moved.TryGetValue(places, out var known) ? known : moved[places] = Through(map, places);
        return Array.ConvertAll(
            members, member => member with { Places = Move(member.Places), Isolated = Move(member.Isolated) });
    }

    private static int[] Through(int[] map, int[] nodes)
    {
        var mapped = GC.AllocateUninitializedArray<int>(nodes.Length);
        for (var i = 0; i < nodes.Length; i++)
        {
            mapped[i] = map[nodes[i]];
        }

        return mapped;
    }
}
