using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Inference;

/// <summary>
/// The homogeneity test at about the cost of one refit. For p it compares the gain of Algorithm 1 on VᵀAᵏV, where V holds the
/// top eigenvectors of the mean A. No shuffle alters V, nor the null fit in it, so p is exact.
/// </summary>
internal static class ProjectedTest
{
    private const int SpareColumns = 2;
    private const int Steps = 3;

    /// <param name="graphs">Their pairs, and where their own nodes stand among all.</param>
    /// <param name="nodeCount">n, at least one.</param>
    /// <param name="d">At most n.</param>
    /// <param name="fitted">A U that is close to the graphs' own. It serves the reported T alone, and never p.</param>
    /// <param name="loop">The shuffles.</param>
    public static TestResult Run(
        IReadOnlyList<(PackedPairs Pairs, int[] Places)> graphs, int nodeCount, int d, double[][] fitted, PermutationLoop loop)
    {
        using var layout = new Layout(graphs);
        var basis = TopEigenvectors(layout.Graphs, nodeCount, Dense.Padded(d + SpareColumns), loop.CancellationToken);
        var (p, made) = Shuffle(graphs, basis, d, loop);
        var statistic = new SparseEngine(layout.Graphs, nodeCount, Effort.RollingTest, loop.CancellationToken)
            .StatisticFrom(d, fitted.Take(d).Concat(Panel.ColumnsOf(basis)));
        Panel.Dispose(basis);
        return new(statistic.Value, p, made, d, nodeCount);
    }

    private static List<Panel> TopEigenvectors(
        PlacedGraph[] graphs, int nodeCount, int count, CancellationToken cancellationToken)
    {
        using var spectrum = new BlockLanczos(graphs, nodeCount, count, cancellationToken);
        return spectrum.Vectors();
    }

    private static (double PValue, int Trials) Shuffle(
        IReadOnlyList<(PackedPairs Pairs, int[] Places)> graphs, List<Panel> basis, int d, PermutationLoop loop)
    {
        using var shuffle = new ProjectedShuffle(graphs, basis, loop.CancellationToken);
        var columns = Enumerable.Range(0, basis.Sum(panel => panel.Columns)).ToArray();
        double[][] axes = [.. columns.Take(d).Select(j => Array.ConvertAll(columns, i => i == j ? 1.0 : 0))];
        var (z, project) = shuffle.NewProjector();
        var fit = new AlternatingFit(z, axes.Length);
        double Gain(SeededRandom? random)
        {
            project(random);
            return fit.Run(axes, tolerance: 0, Steps, loop.CancellationToken).Gain;
        }

        // A tie counts as reaching the statistic, so allow for rounding error.
        var least = Gain(null) * (1 - 1e-7);
        return loop.RunInTurn(random => Gain(random) >= least);
    }
}
