using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra.Kernels;

/// <summary>The single-precision kernels against dense products in double precision.</summary>
public sealed class PanelKernelTests
{
    // More rows than one run of sums, and not a multiple of four.
    private const int Nodes = 301;

    // A hub, self-loops, and nodes without edges.
    private static readonly long[] Pairs = Samples.Pairs(
        Nodes, new(7), (i, j) => i % 10 == 9 || j % 10 == 9 ? 0 : i == 0 ? 0.6 : 0.03);
    private static readonly PlacedGraph Placed = new(new Adjacency(Pairs, Nodes));
    private static readonly double[][] Columns = [.. Orthonormal.Noise(Nodes).Take(16)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SparseProduct_AGraphWithAHubInEitherLayout_MatchesTheDenseProduct(bool packed)
    {
        int[] all = [.. Enumerable.Range(0, Nodes)];
        var graph = packed ? new(new UpperTriangle(new(Pairs, all, Nodes)), all) : Placed;
        using var target = new Panel(Nodes, 8);
        using var source = Panel.From(Columns[..8], Nodes)[0];

        SparseProduct.AddTo(target, graph, SparseProduct.Of(graph, source, 0.5f));

        Assert.InRange(Error(target, 0.5 * Pair.Dense(Pairs, Nodes) * Of(source)), 0, 1e-6);
    }

    [Fact]
    public void PanelProduct_InnerAndAddTo_MatchTheDenseProducts()
    {
        var panels = Panel.From(Columns, Nodes);
        var (a, b) = (Of(panels[0]), Of(panels[1]));
        var cells = new double[PanelProduct.Cells];

        PanelProduct.Inner(panels[0], null, panels[1], cells);
        PanelProduct.AddTo(panels[0], null, panels[1], Array.ConvertAll(cells, cell => (float)cell));

        var inner = a.TransposeThisAndMultiply(b);
        Assert.All(cells, (cell, index) => Assert.Equal(inner[index / 8, index % 8], cell, 1e-4));
        Assert.InRange(Error(panels[0], a + (b * inner)), 0, 1e-5);
    }

    [Theory]
    [InlineData(8, 0.1)]
    [InlineData(48, 0.005)]
    public void Lanczos_MoreSteps_ComesCloserToThePositivePart(int steps, double error)
    {
        var source = Panel.From(Columns[..8], Nodes);
        using var image = new Panel(Placed.Matrix.RowCount, 8);

        Lanczos.PositivePart<Lanes8>(Placed, steps, [source[0]], [image]);

        var exact = ExactEngine.PositivePart(Pairs, Nodes)! * Of(source[0]);
        Assert.InRange(Error(
            image, Matrix<double>.Build.Dense(Placed.Matrix.RowCount, 8, (row, j) => exact[Placed.Rows[row], j])), 0, error);
    }

    [Fact]
    public void Lanczos_PackedPairsWithSelfLoops_AgreesWithTheLayoutByDegree()
    {
        int[] all = [.. Enumerable.Range(0, Nodes)];
        using Panel source = Panel.From(Columns[..8], Nodes)[0], packed = new(Nodes, 8), laidOut = new(Placed.Matrix.RowCount, 8);
        foreach (var alone in all.Except(Placed.Rows[..Placed.Matrix.RowCount]))
        {
            source.Rows[alone] = default;
        }

        // With two steps, half of the result rests on the last, which each layout takes in its own way.
        Lanczos.PositivePart<Lanes8>(new(new UpperTriangle(new(Pairs, all, Nodes)), all), 2, [source], [packed]);
        Lanczos.PositivePart<Lanes8>(Placed, 2, [source], [laidOut]);

        Assert.Contains(Pairs, pair => Pair.Low(pair) == Pair.High(pair));
        var expected = Matrix<double>.Build.Dense(Placed.Matrix.RowCount, 8, (row, j) => packed.Rows[Placed.Rows[row]][j]);
        Assert.InRange(Error(laidOut, expected), 0, 1e-5);
    }

    [Fact]
    public void Lanczos_EightOrSixteenLanes_GivesTheSameBits()
    {
        var sources = Panel.From(Columns, Nodes).ToArray();
        var images = Enumerable.Range(0, 4).Select(_ => new Panel(Placed.Matrix.RowCount, 8)).ToArray();

        Lanczos.PositivePart<Lanes16>(Placed, 12, sources, images.AsSpan(0, 2));
        Lanczos.PositivePart<Lanes8>(Placed, 12, [sources[0]], [images[2]]);
        Lanczos.PositivePart<Lanes8>(Placed, 12, [sources[1]], [images[3]]);

        Assert.Equal(images[0].Rows.ToArray(), images[2].Rows.ToArray());
        Assert.Equal(images[1].Rows.ToArray(), images[3].Rows.ToArray());
    }

    [Fact]
    public void Lanczos_FourOrEightLanes_GivesTheSameBits()
    {
        var source = Panel.From(Columns[..4], Nodes)[0];
        using Panel narrow = new(Placed.Matrix.RowCount, 4), wide = new(Placed.Matrix.RowCount, 4);

        Lanczos.PositivePart<Lanes4>(Placed, 12, [source], [narrow]);
        Lanczos.PositivePart<Lanes8>(Placed, 12, [source], [wide]);

        Assert.Equal(wide.Rows.ToArray(), narrow.Rows.ToArray());
    }

    private static Matrix<double> Of(Panel panel) =>
        Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, panel.Columns).Select(panel.Column));

    private static double Error(Panel actual, Matrix<double> expected) =>
        (Of(actual) - expected).FrobeniusNorm() / expected.FrobeniusNorm();
}
