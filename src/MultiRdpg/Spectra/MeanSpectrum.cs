using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// The top of the spectrum of the mean adjacency matrix, by block Lanczos with restarts. Shuffles do not change it.
/// </summary>
internal static class MeanSpectrum
{
    /// <summary>The <paramref name="count"/> largest eigenvalues, or n if that is fewer, with vectors of length n.</summary>
    public static Eigenpairs Leading(GraphSet graphs, int count, CancellationToken cancellationToken = default) =>
        Leading(PlacedGraph.All(graphs), graphs.NodeCount, count, rounds: 300, cancellationToken);

    /// <summary>The same, with a limit on the rounds of products.</summary>
    public static Eigenpairs Leading(
        IReadOnlyList<PlacedGraph> graphs, int nodeCount, int count, int rounds, CancellationToken cancellationToken) =>
        Find(graphs, nodeCount, count, rounds, withVectors: true, cancellationToken);

    /// <summary>The same without the vectors, which on a large graph take much memory.</summary>
    public static double[] LeadingValues(
        IReadOnlyList<PlacedGraph> graphs, int nodeCount, int count, int rounds, CancellationToken cancellationToken) =>
        Find(graphs, nodeCount, count, rounds, withVectors: false, cancellationToken).Values;

    private static List<Panel> RandomStart(int nodeCount, int width) =>
        Panel.From(Orthonormal.Basis(Orthonormal.Noise(nodeCount), width), nodeCount);

    private static Eigenpairs Find(
        IReadOnlyList<PlacedGraph> graphs, int nodeCount, int count, int rounds, bool withVectors,
        CancellationToken cancellationToken)
    {
        // Spare lanes cost nothing, and the vectors in them speed up the last wanted one.
        var width = Math.Min(nodeCount, Dense.Padded(count));
        var capacity = (nodeCount > Subspace.ManyRows ? 3 : 4) * width;
        using var space = new Subspace(
            [new MeanAdjacency(graphs, nodeCount)], nodeCount, capacity, parallel: false, cancellationToken);
        space.Grow(RandomStart(nodeCount, width));
        double[][] ones = [[.. Enumerable.Repeat(1.0, width)]];

        var before = double.NegativeInfinity;
        for (var round = 1; ; round++)
        {
            var (values, y) = space.Projections.Leading(2 * width);
            var sum = values.Take(count).Sum();
            if (round < rounds && sum - before > 1e-8 * Math.Abs(sum))
            {
                before = sum;
                if (!space.HasRoomFor(width))
                {
                    space.Restart(y);
                }

                if (space.Grow(space.Images(y[..width], ones)))
                {
                    continue;
                }
            }

            var found = Math.Min(count, values.Length);
            return new(values[..found], withVectors ? space.Expand(y[..found]) : []);
        }
    }
}
