namespace MultiRdpg.Streaming.Changes;

/// <summary>Takes the cycle and the persistence out of a view, so that under no change any order of its rows is as likely as any other.</summary>
internal static class Residuals
{
    /// <summary>How many rows are left of so many snapshots.</summary>
    public static int Count(int snapshots, int period, double rho) => Math.Max(0, snapshots - (period > 1 ? period : 0) - (rho > 0 ? 1 : 0));

    /// <param name="view">A row for each snapshot.</param>
    /// <param name="edges">The edges of each snapshot.</param>
    /// <param name="period">The length of the cycle.</param>
    /// <param name="rho">The persistence.</param>
    public static Gram Of(Gram view, double[] edges, int period, double rho)
    {
        if (rho > 0)
        {
            view = view.Mixed(Weights(view.Count, 1, (t, row) => (row[t], row[t - 1]) = (1, -rho)));
            edges = edges[1..];
        }

        return period > 1 ? Levelled(WithoutCycle(view, period), edges, period) : view;
    }

    /// <summary>
    /// Each row less the mean of the earlier rows of its phase (Helmert's contrasts). Subtracting the mean of all of them
    /// would tie the rows together, and make p too small.
    /// </summary>
    private static Gram WithoutCycle(Gram view, int period) => view.Mixed(Weights(view.Count, period, (t, row) =>
    {
        var earlier = t / period;
        row[t] = Math.Sqrt(earlier / (earlier + 1.0));
        for (var s = t % period; s < t; s += period)
        {
            row[s] = -row[t] / earlier;
        }
    }));

    /// <summary>Quiet phases are noisier, and come in runs. Scales each row by the power of its phase's traffic that evens that out best.</summary>
    public static Gram Levelled(Gram view, double[] edges, int period)
    {
        var first = edges.Length - view.Count;
        var levels = Enumerable.Range(first, view.Count).Select(t => Math.Log(1 + edges.Where((_, s) => s % period == t % period).Average())).ToArray();
        var mean = levels.Average();
        var power = Enumerable.Range(0, 7).Select(step => step / 8.0)
            .MinBy(candidate => levels.Select((level, i) => view[i, i] * Math.Exp(2 * candidate * (level - mean))).Sum());
        return Gram.Of(view.Count, (i, j) => view[i, j] * Math.Exp(power * (levels[i] + levels[j] - (2 * mean))));
    }

    private static double[][] Weights(int count, int first, Action<int, double[]> fill) =>
        [.. Enumerable.Range(first, count - first).Select(t =>
        {
            var row = new double[count];
            fill(t, row);
            return row;
        })];
}
