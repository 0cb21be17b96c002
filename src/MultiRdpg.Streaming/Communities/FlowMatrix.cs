using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>The edges among a few communities, as a person would count them.</summary>
internal static class FlowMatrix
{
    /// <summary>The mean edges from the community of each row to that of each column; symmetric without direction.</summary>
    /// <param name="window">The snapshots.</param>
    /// <param name="rowOf">For each node of the window, its community's row, or -1.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="snapshots">Places in the window.</param>
    /// <param name="directed">Whether a pair counts once for each way that it goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Mean(Window window, int[] rowOf, int size, int[] snapshots, bool directed)
    {
        double[][] counts = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        foreach (var k in snapshots)
        {
            var graph = window[k].Graph;
            var rows = Array.ConvertAll(window[k].Places, place => rowOf[place]);
            foreach (var (low, start, end) in graph.Pairs.Rows)
            {
                for (var e = start; e < end && rows[low] >= 0; e++)
                {
                    if ((rows[low], rows[graph.Pairs.Highs[e]]) is (var one, >= 0 and var other))
                    {
                        counts[one][other] += !directed || graph.Forward(e) != 0 ? 1 : 0;
                        counts[other][one] += (directed ? graph.Backward(e) != 0 : one != other) ? 1 : 0;
                    }
                }
            }
        }

        return Array.ConvertAll(counts, row => Array.ConvertAll(row, count => Math.Round(count / snapshots.Length, 4)));
    }
}
