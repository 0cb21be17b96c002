using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Gives each pair of a graph a number. It is a struct, so that it is compiled into the loop over the pairs.</summary>
internal interface IEdgeScore
{
    float Of(int pair, int low, int high);
}

/// <summary>Adds up the scores of each node's edges.</summary>
internal static class EdgeScores
{
    /// <summary>A <see cref="KeptGraph.NewRow"/>. A self-loop counts once, as it does in a degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Sums<TScore>(KeptGraph graph, TScore score)
        where TScore : struct, IEdgeScore
    {
        var (sums, highs) = (graph.NewRow(), graph.Pairs.Highs);
        foreach (var (low, start, end) in graph.Pairs.Rows)
        {
            var sum = sums[low];
            for (var e = start; e < end; e++)
            {
                Prefetch.Ahead(sums, highs, e);
                var value = score.Of(e, low, highs[e]);
                sums[highs[e]] += value;
                sum += value;
            }

            sums[low] = sum;
        }

        return sums;
    }
}
