using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>
/// Where an earlier U is likely to move, found from the newest graphs and their own nodes alone. With these directions in the
/// subspace, one pass over the other graphs is often enough.
/// </summary>
internal static class LikelyDirections
{
    /// <summary>The limit on directions that are new to U.</summary>
    public const int MostNew = 2;

    /// <summary>The newest graphs' directions that U lacks, then the last graph's gradient on U's strongest columns.</summary>
    /// <param name="start">U.</param>
    /// <param name="graphs">Oldest first.</param>
    /// <param name="last">A₊ of the last graph.</param>
    /// <param name="cancellationToken">Checked before each product.</param>
    public static IEnumerable<double[]> Of(
        double[][] start, IReadOnlyList<PlacedGraph> graphs, IOperator last, CancellationToken cancellationToken)
    {
        var (lacking, gradient) = Cores.Both(
            last.Work > Cores.WorkWorthThreads && Cores.FreeFor(2 * last.ScratchBytes(Panel.Width)) > 1,
            () => Lacking(start, [.. graphs.TakeLast(WarmStart.NewestGraphs)], cancellationToken),
            () => Gradient(start, last));
        return lacking.Concat(gradient);
    }

    private static IEnumerable<double[]> Lacking(double[][] start, PlacedGraph[] newest, CancellationToken cancellationToken)
    {
        var (graphs, nodes) = PlacedGraph.OnOwnNodes(newest, start[0].Length);
        if (nodes.Length == 0)
        {
            return [];
        }

        using var spectrum = new BlockLanczos(graphs, nodes.Length, start.Length + MostNew, cancellationToken);
        return Panel.Release(spectrum.Vectors())
            .Where(direction => start.Sum(column => Math.Pow(Dot(column, nodes, direction), 2)) < 0.5)
            .Take(MostNew).Select(direction => Spread(direction, nodes, start[0].Length));
    }

    private static IEnumerable<double[]> Gradient(double[][] start, IOperator last)
    {
        var sources = Panel.From(start, start[0].Length);
        var images = sources.ConvertAll(source => new Panel(last.RowCount, source.Columns));
        last.Apply([.. sources], [.. images]);
        Panel.Dispose(sources);
        return Panel.Release(images).Zip(start).OrderByDescending(pair => Dot(pair.Second, last.Rows!, pair.First))
            .Select(pair => Spread(pair.First, last.Rows!, pair.Second.Length));
    }

    /// <summary>The product of a column on all nodes and one on these nodes.</summary>
    private static double Dot(double[] column, int[] nodes, double[] own)
    {
        var sum = 0.0;
        for (var i = 0; i < own.Length; i++)
        {
            sum += column[nodes[i]] * own[i];
        }

        return sum;
    }

    private static double[] Spread(double[] own, int[] nodes, int nodeCount)
    {
        var column = new double[nodeCount];
        for (var i = 0; i < own.Length; i++)
        {
            column[nodes[i]] = own[i];
        }

        return column;
    }
}
