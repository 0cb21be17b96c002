using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Communities.Kernels;

namespace MultiRdpg.Streaming.Tests.Communities;

public sealed class ModelTests
{
    private const int Nodes = 90;

    [Fact]
    public void Kernels_RandomRows_AreThoseOfPlainLoops()
    {
        var random = SeededRandom.For(0, "rows");
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.NextGaussian())];
        float[] matrix = Draw(256), row = Draw(16), product = new float[16], sum = new float[16], added = [.. row];

        Positions.Multiply(row, matrix, product);
        Positions.SumRows(matrix, [3, 5, 3], row, sum);
        Positions.AddTo(added, matrix.Row(2), 0.5f);

        Assert.All(Enumerable.Range(0, 16), j =>
        {
            Assert.Equal(Enumerable.Range(0, 16).Sum(i => row[i] * matrix[(16 * i) + j]), product[j], 1e-4);
            Assert.Equal((2 * row[3] * matrix[48 + j]) + (row[5] * matrix[80 + j]), sum[j], 1e-4);
            Assert.Equal(row[j] + (0.5f * matrix[32 + j]), added[j], 1e-6);
        });
    }

    [Fact]
    public void Fit_ThreeBlocks_SpansTheLeadingEigenvectorsOfTheScaledMatrix()
    {
        var graph = Blocks(3, inside: 0.4, between: 0.03);
        var scales = graph.Scales();
        var scaled = Matrix<double>.Build.Dense(Nodes, Nodes, (i, j) => graph[i].Contains(j) ? scales[i] * scales[j] : 0);

        var fitted = Embedding.Fit(graph, Embedding.Fit(graph, [], new(1)), new(2));

        var u = Matrix<double>.Build.Dense(Nodes, Positions.Width, (i, j) => fitted.Row(i)[j]);
        Assert.InRange(
            (u.TransposeThisAndMultiply(u) - Matrix<double>.Build.DenseIdentity(Positions.Width)).FrobeniusNorm(), 0, 1e-3);
        Assert.All(scaled.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns().TakeLast(3), vector =>
            Assert.Equal(1, u.TransposeThisAndMultiply(vector).L2Norm(), 0.01));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void Clustering_SomeBlocks_FindsThemAndTheirNumber(int count)
    {
        var graph = Blocks(count, inside: 0.7, between: 0.02);

        var labels = Clustering.Of(graph, Embedding.Directions(graph, Embedding.Fit(graph, [], new(1))), new(2));

        Assert.Equal(count, labels.Distinct().Count());
        Assert.All(labels, (label, node) => Assert.Equal(labels[node % count], label));
    }

    [Fact]
    public void Bisection_TwoBlocks_PartsThem()
    {
        var sides = Bisection.Of(Blocks(2, inside: 0.2, between: 0.005));

        Assert.All(sides, (side, node) => Assert.Equal(node % 2 == 0 ? sides[0] : -sides[0], side));
    }

    private static Neighbours Blocks(int count, double inside, double between) => new(Nodes, edge =>
    {
        var random = SeededRandom.For(count, "blocks");
        foreach (var (i, j) in from i in Enumerable.Range(0, Nodes) from j in Enumerable.Range(0, i) select (i, j))
        {
            if (random.NextDouble() < (i % count == j % count ? inside : between))
            {
                edge(i, j);
            }
        }
    });
}
