using MultiRdpg.Sampling;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// The top of the spectrum of the mean adjacency matrix, from a fixed number of products. Eigenvalues that stand out are found
/// to a few digits, which is enough for a stream. <see cref="MeanSpectrum"/> goes on until all have converged.
/// </summary>
internal sealed class BlockLanczos : IDisposable
{
    private const int Rounds = 8;

    // The basis is held whole, with a panel for each round.
    private const int RoundsOnManyNodes = 6;

    private readonly List<Panel> _basis = [];
    private readonly int _nodeCount;
    private readonly Eigenpairs _found;

    // An image is orthogonal to all but the last panels, as long as the basis has taken in all earlier images whole.
    private bool _hasLostColumns;

    /// <param name="graphs">The graphs of the mean.</param>
    /// <param name="nodeCount">The nodes that they share; at least one.</param>
    /// <param name="count">How many eigenvalues to find. There may be fewer if there are hardly more nodes.</param>
    /// <param name="cancellationToken">Checked before each product.</param>
    public BlockLanczos(IReadOnlyList<PlacedGraph> graphs, int nodeCount, int count, CancellationToken cancellationToken)
    {
        _nodeCount = nodeCount;
        var width = Dense.Padded(Math.Min(count, nodeCount)) / Panel.Width;
        var mostPanels = width * (nodeCount > Subspace.ManyRows ? RoundsOnManyNodes : Rounds);
        var random = SeededRandom.For(0, "start");
        for (var panel = 0; panel < width; panel++)
        {
            Add(Noise(random), nearlyOrthogonal: 0);
        }

        var mean = new MeanAdjacency(graphs, nodeCount);
        List<double[]> triangle = [];
        for (var next = 0; next < _basis.Count; next++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var image = new Panel(nodeCount, _basis[next].Columns);
            mean.Apply([_basis[next]], [image]);
            var first = _hasLostColumns ? 0 : Math.Max(0, next - width);
            triangle.AddRange(Project(image, first, next, triangle.Count + image.Columns));
            if (_basis.Count < mostPanels)
            {
                Add(image, first);
            }
            else
            {
                image.Dispose();
            }
        }

        _found = SmallEigen.Leading(Symmetric(triangle), triangle.Count, Math.Min(count, triangle.Count));
    }

    /// <summary>Largest first.</summary>
    public double[] Values => _found.Values;

    /// <summary>The vector of each value, with a row for each node. The caller disposes them.</summary>
    public List<Panel> Vectors() => Subspace.Combine(_basis, _nodeCount, _found.Vectors);

    public void Dispose() => Panel.Dispose(_basis);

    private static double[] Symmetric(List<double[]> triangle)
    {
        var stride = Dense.Padded(triangle.Count);
        var matrix = new double[triangle.Count * stride];
        for (var i = 0; i < triangle.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                matrix[(i * stride) + j] = matrix[(j * stride) + i] = triangle[i][j];
            }
        }

        return matrix;
    }

    private Panel Noise(SeededRandom random)
    {
        var panel = new Panel(_nodeCount, Panel.Width);
        foreach (ref var cell in panel.Cells)
        {
            cell = (float)random.NextDouble() - 0.5f;
        }

        return panel;
    }

    private void Add(Panel candidates, int nearlyOrthogonal)
    {
        var added = Orthonormal.Extend(_basis, candidates, nearlyOrthogonal);
        _hasLostColumns |= added?.Columns != Panel.Width;
        if (added is not null)
        {
            _basis.Add(added);
        }
    }

    /// <summary>For each column of an image, its products with the panels of the basis from the first to the last.</summary>
    private double[][] Project(Panel image, int first, int last, int length)
    {
        double[][] rows = [.. Enumerable.Range(0, image.Columns).Select(_ => new double[length])];
        Span<double> cells = stackalloc double[PanelProduct.Cells];
        for (int p = first, column = first * Panel.Width; p <= last; column += _basis[p++].Columns)
        {
            PanelProduct.Inner(image, null, _basis[p], cells);
            for (var i = 0; i < rows.Length; i++)
            {
                cells.Slice(i * Panel.Width, _basis[p].Columns).CopyTo(rows[i].AsSpan(column));
            }
        }

        return rows;
    }
}
