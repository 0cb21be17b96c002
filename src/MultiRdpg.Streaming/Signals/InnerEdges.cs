using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;

namespace MultiRdpg.Streaming.Signals;

/// <summary>The edges among the members of some communities, each on its own numbering. Not thread-safe.</summary>
internal sealed class InnerEdges
{
    // The limits on work: the largest communities, and the busiest members of each.
    private const int MostCommunities = 32;
    private const int MostMembers = 1000;

    private readonly Recent _recent;
    private readonly int[][] _members;

    // For each node of the window, its community's index or -1, and its number there.
    private readonly (int Index, int Number)[] _places;
    private readonly Dictionary<int, List<long>[]> _byAge = [];

    public InnerEdges(Recent recent)
        : this(
            recent,
            [.. recent.Partition.BySize.Take(MostCommunities)
                .Where(each => recent.Partition.Sizes[each] >= 2 * Tuning.SmallestCommunity)],
            MostMembers)
    {
    }

    public InnerEdges(Recent recent, int[] communities, int mostMembers)
    {
        (_recent, Communities, _places) = (recent, communities, new (int, int)[recent.NodeCount]);
        _members = Array.ConvertAll(communities, each =>
            recent.Partition.Sizes[each] > mostMembers
                ? [.. recent.Partition.Busiest(each).Take(mostMembers)]
                : recent.Partition.Members(each));
        Array.Fill(_places, (-1, 0));
        foreach (var (index, members) in _members.Index())
        {
            for (var number = 0; number < members.Length; number++)
            {
                _places[members[number]] = (index, number);
            }
        }
    }

    public int[] Communities { get; }

    /// <summary>
    /// The halves of the community with this index, from the ages <paramref name="from"/> up to <paramref name="to"/>.
    /// </summary>
    public Halves Bisect(int index, int from, int to)
    {
        var graph = new Neighbours(_members[index].Length, edge =>
        {
            for (var age = from; age < to; age++)
            {
                At(age)[index].ForEach(pair => edge(Arc.Source(pair), Arc.Target(pair)));
            }
        });
        return new(_recent, _members[index], Bisection.Of(graph), age => At(age)[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<long>[] At(int age)
    {
        if (!_byAge.TryGetValue(age, out var lists))
        {
            _byAge[age] = lists = Array.ConvertAll(Communities, _ => new List<long>());
            var (pairs, places) = (_recent.Graph(age).Pairs, _recent.Places(age));
            foreach (var (low, start, end) in pairs.Rows)
            {
                var one = _places[places[low]];
                foreach (var high in one.Index < 0 ? [] : pairs.Highs.AsSpan(start..end))
                {
                    if (_places[places[high]] is var other && other.Index == one.Index && high != low)
                    {
                        lists[one.Index].Add(Arc.Of(one.Number, other.Number));
                    }
                }
            }
        }

        return lists;
    }
}

/// <summary>Two parts of a community.</summary>
/// <param name="recent">The snapshots.</param>
/// <param name="members">Places in the window.</param>
/// <param name="sides">For each member 1 or −1, or 0 if it is in neither part.</param>
/// <param name="edgesAt">By age, the edges among the members.</param>
internal sealed class Halves(Recent recent, int[] members, int[] sides, Func<int, List<long>> edgesAt)
{
    public int[] Part(int side) => [.. members.Where((_, number) => sides[number] == side)];

    /// <summary>For each node of the window.</summary>
    public int[] Sides(int nodeCount)
    {
        var all = new int[nodeCount];
        foreach (var (number, node) in members.Index())
        {
            all[node] = sides[number];
        }

        return all;
    }

    /// <summary>A snapshot's edges between the parts, and all among their members.</summary>
    public (double Across, double All) Count(int age)
    {
        var (across, all) = (0, 0);
        foreach (var pair in edgesAt(age))
        {
            var product = sides[Arc.Source(pair)] * sides[Arc.Target(pair)];
            (across, all) = (across + (product < 0 ? 1 : 0), all + Math.Abs(product));
        }

        return (across, all);
    }

    /// <summary>By age, the share of their edges that run between the parts.</summary>
    public double[] Shares() => [.. Enumerable.Range(0, recent.Count)
        .Select(age => Count(age) is var (across, all) && !recent.IsQuiet(age) ? across / all : double.NaN)];

    /// <summary>
    /// How far that share has fallen since the snapshots before a run, in a binomial count's standard deviations.
    /// </summary>
    public double Fall(Range now, int run)
    {
        var (after, before) = (Sum(now.Start.Value, now.End.Value), Sum(run, run + Tuning.WarmUp));
        static double Angle((double Across, double All) count) =>
            2 * Math.Asin(Math.Sqrt((count.Across + 0.5) / (count.All + 1)));
        return after.All * before.All == 0 ? 0 : (Angle(before) - Angle(after)) / Math.Sqrt((1 / after.All) + (1 / before.All));
    }

    private (double Across, double All) Sum(int from, int to) => Enumerable
        .Range(from, Math.Max(0, Math.Min(to, recent.Count) - from))
        .Select(Count).Aggregate((Across: 0.0, All: 0.0), (sum, count) => (sum.Across + count.Across, sum.All + count.All));
}
