using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>
/// Finds the nodes that changed. A node can change how much it talks, or to whom; each is measured against the node's own
/// noise, so that the busiest nodes do not win merely by being busy.
/// </summary>
internal static class NodeShifts
{
    // A measure is weighed by its clearest nodes, so many.
    private const int Clearest = 10;

    /// <summary>For each node, about the square of a z-score.</summary>
    /// <param name="change">The snapshots before the onset, and those since.</param>
    /// <param name="columns">U: where each node stands in the model.</param>
    public static double[] Of(Comparison change, double[][] columns)
    {
        var (window, split, (before, after)) = (change.Recent.Window, change.Split, change.Degrees);
        var busy = before.Zip(after, Math.Max).ToArray();

        // A node that is hardly ever there can change beyond doubt without mattering to anyone.
        var typical = busy.Sum(degree => degree * degree) / Math.Max(1e-9, busy.Sum());
        var scores = columns.Select(column => Partners(window, split, column, before, after))
            .Append(Activity(window, split, before, after))
            .Select(measure => measure.Select((score, node) => score * busy[node] / Math.Max(1e-9, busy[node] + (typical / 2)))
                .ToArray()).ToArray();

        // A measure that sets no node apart holds only noise, and gets little say.
        var weights = Array.ConvertAll(
            scores, measure => Math.Pow(measure.OrderDescending().Take(Clearest).DefaultIfEmpty().Average(), 2));
        var total = Math.Max(1e-30, weights.Sum());
        return [.. busy.Select((_, node) => scores.Select((measure, j) => measure[node] * weights[j]).Sum() / total)];
    }

    /// <summary>
    /// The squared z-score of each node's change in degree. Its variance is Poisson's, plus a share of the degree squared for
    /// bursts.
    /// </summary>
    private static double[] Activity(Window window, Split split, double[] before, double[] after)
    {
        var scatter = split.Means(
            k => [.. window.Degrees(k).Select((degree, node) => (degree - before[node]) * (degree - before[node]))]).Before;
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
        var overall = Variance(sums.Before.Sum() + sums.After.Sum(), squares.Before.Sum() + squares.After.Sum(), ends);
        double noiseBefore = split.Before.Sum(weight => weight * weight), noiseAfter = split.Noise - noiseBefore;
        return [.. before.Select((usual, node) =>
        {
            if (usual == 0 || after[node] == 0)
            {
                return 0;
            }

            var own = Variance(
                sums.Before[node] + sums.After[node], squares.Before[node] + squares.After[node], usual + after[node]);
            var spread = (own + overall + (0.01 / column.Length)) / 2;
            var moved = (sums.After[node] / after[node]) - (sums.Before[node] / usual);
            return moved * moved / (spread * ((noiseBefore / usual) + (noiseAfter / after[node])));
        })];
    }

    private static double Variance(double sum, double squares, double count) =>
        Math.Max(0, (squares - (sum * sum / count)) / count);

    private static double[] OverNeighbours(Window window, int k, double[] values)
    {
        var (sums, pairs, places) = (new double[values.Length], window[k].Graph.Pairs, window[k].Places);
        foreach (var (low, start, end) in pairs.Rows)
        {
            foreach (var high in pairs.Highs.AsSpan(start..end))
            {
                sums[places[low]] += values[places[high]];
                sums[places[high]] += low == high ? 0 : values[places[low]];
            }
        }

        return sums;
    }
}
