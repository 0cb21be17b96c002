using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Which of a community's edges are meant.</summary>
internal enum EdgeScope
{
    /// <summary>Both ends are in it.</summary>
    Within,

    /// <summary>One end is.</summary>
    Outside,

    /// <summary>Either of those.</summary>
    All,

    /// <summary>One end is in it, and one in the other community.</summary>
    Between,

    /// <summary>From it to the other community.</summary>
    OneWay,
}

/// <summary>Some edges of a community, as a person would name them. With direction, each way of a pair counts.</summary>
internal readonly record struct CommunityEdges(EdgeScope Scope, int One, int Other = Partition.None)
{
    /// <summary>As many as an alert lists.</summary>
    public const int MembersListed = 100;

    public int[] Communities => Scope is EdgeScope.Between or EdgeScope.OneWay ? [One, Other] : [One];

    /// <summary>Whether an edge from one label to another is among them.</summary>
    public bool Holds(int from, int to) => Scope switch
    {
        EdgeScope.Within => from == One && to == One,
        EdgeScope.Outside => from == One != (to == One),
        EdgeScope.All => from == One || to == One,
        EdgeScope.Between => (from == One && to == Other) || (from == Other && to == One),
        _ => from == One && to == Other,
    };

    /// <summary>"within sales", "from sales to legal".</summary>
    public string Where(Func<int, string> name) => Scope switch
    {
        EdgeScope.Within => $"within {name(One)}",
        EdgeScope.Outside => $"between {name(One)} and everyone else",
        EdgeScope.All => $"of {name(One)}",
        EdgeScope.Between => $"between {name(One)} and {name(Other)}",
        _ => $"from {name(One)} to {name(Other)}",
    };

    public string Measure(Partition partition, bool weighted) => $"{(weighted ? "weight" : "edges")} {Where(partition.Name)}";

    public double[] ByAge(Recent recent, bool weighted) =>
        Edges.ByAge(recent, recent.Options.Directed, weighted, On(recent.Partition));

    public Figure Mean(Comparison change, bool weighted)
    {
        var (sum, holds) = (default(Figure), On(change.Recent.Partition));
        change.ForEachEdge(directed: true, weighted, (source, target, figure) => sum += holds(source, target) ? figure : default);
        return sum;
    }

    /// <summary>
    /// The account of a change in them. Each community lists first the members whose part in them changed most.
    /// </summary>
    public Account Account(Comparison change, string summary, string name, int sign, bool weighted = false)
    {
        var (partition, edges) = (change.Recent.Partition, this);
        var involvement = Involvement.Of(change, sign, weighted, On(partition));
        return new(summary, [], involvement)
        {
            Event = name,
            Communities = Array.ConvertAll(Communities, each =>
                (each, partition.Record(each,
                    partition.Busiest(each).OrderByDescending(node => involvement[node]).Take(MembersListed)))),
            Chart = new(Measure(partition, weighted), () => edges.ByAge(change.Recent, weighted), []),
        };
    }

    private Func<int, int, bool> On(Partition partition)
    {
        var (edges, labels) = (this, partition.Labels);
        return (source, target) => edges.Holds(labels[source], labels[target]);
    }
}
