using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Changes;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>
/// Finds the nodes that changed. A node can change how much it talks, or to whom; each is measured against the node's own
/// noise, so that the busiest nodes do not win merely by being busy.
/// </summary>
internal static class NodeShifts
{
    private const int Listed = 10;

    /// <param name="window">The snapshots.</param>
    /// <param name="split">Which are before the onset, and which since.</param>
    /// <param name="columns">U: where each node stands in the model.</param>
    public static NodeChange[] Top(Window window, Split split, double[][] columns)
    {
        var (before, after) = split.Means(window.Degrees);
        var scores = columns.Select(column => Partners(window, split, column, before, after)).Append(Activity(window, split, before, after)).ToArray();

        // A measure that sets no node apart holds only noise, and gets no say.
        var weights = Array.ConvertAll(scores, Salience);
        return [.. Enumerable.Range(0, window.NodeCount)
            .Select(node => (Node: node, Score: scores.Select((score, j) => score[node] * weights[j]).Sum()))
            .Where(entry => entry.Score > 1e-9)
            .OrderByDescending(entry => entry.Score).Take(Listed)
            .Select(entry => new NodeChange(window.Ids[entry.Node], before[entry.Node], after[entry.Node]))];
    }

    private static double Salience(double[] scores)
    {
        var top = scores.OrderDescending().Take(Listed).DefaultIfEmpty().Average();
        return top;
    }

    /// <summary>The squared z-score of each node's change in degree. Its variance is Poisson's, plus a share of the degree squared for bursts.</summary>
    private static double[] Activity(Window window, Split split, double[] before, double[] after)
    {
        var scatter = split.Means(k => [.. window.Degrees(k).Select((degree, node) => (degree - before[node]) * (degree - before[node]))]).Before;
        var bursts = Math.Max(0, (scatter.Sum() - before.Sum()) / Math.Max(1, before.Sum(degree => degree * degree)));
        return [.. before.Select((usual, node) =>
        {
            var level = (usual + after[node]) / 2;
            var variance = 1 + ((level + (bursts * usual * level) + Math.Max(level, scatter[node])) / 2);
            return (after[node] - usual) * (after[node] - usual) / (variance * split.Noise);
        })];
    }

    /// <summary>The squared z-score of the change in where each node's neighbours stand on one column of U.</summary>
    private static double[] Partners(Window window, Split split, double[] column, double[] before, double[] after)
    {
        var sums = split.Means(k => OverNeighbours(window, k, column));
        var squared = Array.ConvertAll(column, value => value * value);
        var squares = split.Means(k => OverNeighbours(window, k, squared));
        var ends = Math.Max(1e-9, before.Sum() + after.Sum());
        var overall = Math.Max(1e-12, ((squares.Before.Sum() + squares.After.Sum()) / ends) - Math.Pow((sums.Before.Sum() + sums.After.Sum()) / ends, 2));
        double noiseBefore = split.Before.Sum(weight => weight * weight), noiseAfter = split.Noise - noiseBefore;
        return [.. before.Select((usual, node) =>
        {
            if (usual == 0 || after[node] == 0)
            {
                return 0;
            }

            var mean = sums.Before[node] / usual;
            var spread = (Math.Max(0, (squares.Before[node] / usual) - (mean * mean)) + overall + (0.01 / column.Length)) / 2;
            var moved = (sums.After[node] / after[node]) - mean;
            return moved * moved / (spread * ((noiseBefore / usual) + (noiseAfter / after[node])));
        })];
    }

    private static double[] OverNeighbours(Window window, int k, double[] values)
    {
        var sums = new double[values.Length];
        var places = window.Places(k);
        foreach (var pair in window[k].Graph.Pairs)
        {
            int low = places[Pair.Low(pair)], high = places[Pair.High(pair)];
            sums[low] += values[high];
            sums[high] += low == high ? 0 : values[low];
        }

        return sums;
    }
}
