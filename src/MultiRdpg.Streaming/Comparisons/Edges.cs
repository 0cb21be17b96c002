using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Baselines;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>A snapshot's edges one by one, on the window's nodes.</summary>
internal static class Edges
{
    /// <param name="recent">The snapshots.</param>
    /// <param name="age">The one to read.</param>
    /// <param name="directed">Whether each way is an edge of its own. If not, the lower end is the source.</param>
    /// <param name="chosen">If given, only edges with such an end.</param>
    /// <param name="action">Gets the source, the target and the weight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ForEach(Recent recent, int age, bool directed, bool[]? chosen, Action<int, int, float> action)
    {
        var (graph, places) = (recent.Graph(age), recent.Places(age));
        foreach (var (own, start, end) in graph.Pairs.Rows)
        {
            for (var (e, low) = (start, places[own]); e < end; e++)
            {
                var high = places[graph.Pairs.Highs[e]];
                if (chosen is not null && !chosen[low] && !chosen[high])
                {
                    continue;
                }

                if (graph.Weight(e, backward: false, directed) is var forward && (forward != 0 || !directed))
                {
                    action(low, high, forward);
                }

                if (graph.Weight(e, backward: true, directed) is not 0 and var backward)
                {
                    action(high, low, backward);
                }
            }
        }
    }

    /// <summary>By age, the edges for which something holds, or their weight.</summary>
    public static double[] ByAge(Recent recent, bool directed, bool weighted, Func<int, int, bool> holds) =>
        recent.ByAge(directed || weighted ? recent.CountWithTraffic : recent.Count, age =>
        {
            var sum = 0.0;
            ForEach(
                recent, age, directed, null,
                (source, target, weight) => sum += !holds(source, target) ? 0 : weighted ? weight : 1);
            return sum;
        });
}
