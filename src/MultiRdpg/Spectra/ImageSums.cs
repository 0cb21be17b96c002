using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// Σₖ wᵏ·Mᵏ·v for each column v of a basis, where wᵏ = vᵀMᵏv. That is the fit's gradient at the basis itself, in the
/// memory of one image instead of K. It gives the gradient at a U in the basis exactly if U's columns are the basis's, or if
/// all columns' weights rise and fall together. A fit that starts from the last snapshot's U is close to the first case.
/// </summary>
internal sealed class ImageSums(List<Panel> basis, int nodeCount, int operatorCount) : IDisposable
{
    private readonly List<Panel> _sums = basis.ConvertAll(panel => new Panel(nodeCount, panel.Columns));
    private readonly double[][] _weights =
        [.. Enumerable.Range(0, basis.Sum(panel => panel.Columns)).Select(_ => new double[operatorCount])];

    /// <summary>Adds operator k's images, whose projection is known.</summary>
    public void Add(int k, int[]? rows, List<Panel> images, Projections projections)
    {
        Span<float> diagonal = stackalloc float[PanelProduct.Cells];
        for (int p = 0, column = 0; p < images.Count; p++)
        {
            diagonal.Clear();
            for (var j = 0; j < images[p].Columns; j++, column++)
            {
                diagonal[j * (Panel.Width + 1)] = (float)(_weights[column][k] = projections.Diagonal(k, column));
            }

            PanelProduct.AddTo(_sums[p], rows, images[p], diagonal);
        }
    }

    /// <summary>About Σₖ weights[k][j]·Mᵏ·V·y[j], by the nearest multiple of the weights that were summed.</summary>
    public List<Panel> Combine(double[][] y, double[][] weights) => Subspace.Combine(
        _sums, nodeCount, [.. y.Select((column, j) => Coefficients(column, Array.ConvertAll(weights, row => row[j])))]);

    public void Dispose() => Panel.Dispose(_sums);

    private double[] Coefficients(double[] column, double[] wanted) =>
        [.. _weights.Select((own, i) => column[i] * Dense.Dot(own, wanted) / Math.Max(1e-12, Dense.Dot(own, own)))];
}
