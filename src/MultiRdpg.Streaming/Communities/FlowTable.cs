using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>The edges from one community to another, or to itself.</summary>
/// <param name="Key">The two communities, as an <see cref="Arc"/>. Without direction the lower comes first.</param>
/// <param name="Count">The edges.</param>
/// <param name="LogWeights">The sum of the logarithms of their weights, each counted as the edge is.</param>
internal readonly record struct Flow(long Key, float Count, float LogWeights);

/// <summary>
/// One snapshot's edges within, out of and between communities. A busy node's edges each count less, so that one mass mail is
/// no change of its community. The table is kept with its graph until one of that graph's nodes moves. Immutable.
/// </summary>
internal sealed class FlowTable
{
    /// <summary>Only so many of the largest flows are kept, so memory does not grow with the square of the communities.</summary>
    public const int MostFlows = 4096;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FlowTable(KeptGraph graph, int[] labels, int count, DetectorOptions options)
    {
        (Within, Outside) = (new float[Dense.Padded(count)], new float[Dense.Padded(count)]);
        var (sums, total) = (new FlowSums(count), 0.0);
        var worths = Array.ConvertAll(graph.Degrees, degree => MathF.Sqrt(Math.Min(1, Tuning.BusyDegree / degree)));
        foreach (var (low, start, end) in graph.Pairs.Rows)
        {
            for (var e = start; e < end; e++)
            {
                var high = graph.Pairs.Highs[e];
                var (from, to, worth) = (labels[low], labels[high], Math.Min(worths[low], worths[high]));
                total += worth;
                if (from != Partition.None)
                {
                    (from == to ? Within : Outside)[from] += worth;
                }

                if (to != Partition.None && to != from)
                {
                    Outside[to] += worth;
                }

                if (Math.Min(from, to) != Partition.None && (from != to || options.Weighted))
                {
                    var (there, back) = options.Directed ? (from, to) : (Math.Min(from, to), Math.Max(from, to));
                    Add(there, back, worth, graph.Weight(e, backward: false, options.Directed));
                    Add(back, there, worth, graph.Weight(e, backward: true, options.Directed));
                }
            }
        }

        (Flows, Total) = (sums.Largest(MostFlows), (float)total);

        void Add(int from, int to, float worth, float weight)
        {
            if (weight != 0)
            {
                sums.Add(from, to, worth, options.Weighted ? worth * MathF.Log(Math.Abs(weight)) : 0);
            }
        }
    }

    /// <summary>For each community, the edges among its members; padded to whole vectors.</summary>
    public float[] Within { get; }

    /// <summary>The same for the edges that have one end in it.</summary>
    public float[] Outside { get; }

    /// <summary>By their keys. Those inside a community are listed only if weights are watched.</summary>
    public Flow[] Flows { get; }

    /// <summary>All edges of the snapshot.</summary>
    public float Total { get; }

    public static FlowTable Of(Partition partition, int k, DetectorOptions options)
    {
        var key = Digest.Empty.With(partition.Count).With(options.Directed ? 1 : 0).With(options.Weighted ? 1 : 0);
        foreach (var place in partition.Window[k].Places)
        {
            key = key.With(partition.Labels[place]);
        }

        var graph = partition.Window[k].Graph;
        return graph.Counted(key.Value, () => new FlowTable(graph, partition.OwnLabels(k), partition.Count, options));
    }

    /// <summary>Adds up flows: in a matrix while the communities are few, and in a hash table when they are many.</summary>
    private sealed class FlowSums(int count)
    {
        private const int LargestMatrix = 64;

        private readonly (float Count, float LogWeights)[]? _matrix =
            count <= LargestMatrix ? new (float, float)[count * count] : null;
        private readonly Dictionary<long, (float Count, float LogWeights)> _table = [];

        public void Add(int from, int to, float worth, float logWeight)
        {
            var cell = ((long)from * count) + to;
            ref var sums = ref _matrix is null
                ? ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_table, cell, out _)
                : ref _matrix[cell];
            sums = (sums.Count + worth, sums.LogWeights + logWeight);
        }

        public Flow[] Largest(int most) =>
        [
            .. (_matrix?.Select((sums, cell) => KeyValuePair.Create((long)cell, sums)) ?? _table)
                .Where(each => each.Value.Count > 0).OrderByDescending(each => each.Value.Count).Take(most)
                .Select(each => new Flow(
                    Arc.Of((int)(each.Key / count), (int)(each.Key % count)), each.Value.Count, each.Value.LogWeights))
                .OrderBy(flow => flow.Key),
        ];
    }
}
