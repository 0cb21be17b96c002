using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra;

public sealed class SubspaceTests
{
    private const int Nodes = 120;

    [Fact]
    public void Images_NotKept_AreThoseOfASubspaceThatKeepsThem()
    {
        var (kept, computed) = (AfterGrowingTwice(keepsImages: true), AfterGrowingTwice(keepsImages: false));

        Assert.All(kept.Values.Zip(computed.Values), pair => Assert.Equal(1, pair.Second / pair.First, 0.002));
        Assert.All(kept.Images.Zip(computed.Images), pair =>
            Assert.Equal(1, Math.Abs(Dense.Dot(pair.First, pair.Second)) / Dense.Dot(pair.First, pair.First), 0.01));
    }

    [Fact]
    public void Images_NotKeptAndOfTheFirstColumnsWithTheirOwnWeights_AreThoseOfASubspaceThatKeepsThem()
    {
        var (kept, summed) = (GradientAtTheStart(keepsImages: true), GradientAtTheStart(keepsImages: false));

        Assert.All(kept.Zip(summed), pair => Assert.Equal(pair.First, pair.Second, (a, b) => Math.Abs(a - b) < 1e-4));
    }

    private static double[][] GradientAtTheStart(bool keepsImages)
    {
        int[] columns = [.. Enumerable.Range(0, 11)];
        using var space = NewSpace(keepsImages);
        space.Grow(Panel.From(Orthonormal.Basis(Orthonormal.Noise(Nodes), columns.Length), Nodes));
        return Panel.Release(space.Images(
            Array.ConvertAll(columns, j => Array.ConvertAll(columns, i => i == j ? 1.0 : 0)),
            [.. Enumerable.Range(0, 3).Select(k => Array.ConvertAll(columns, j => space.Projections.Diagonal(k, j)))]));
    }

    private static (double[] Values, double[][] Images) AfterGrowingTwice(bool keepsImages)
    {
        double[][] weights = [[1, 2], [3, 1], [2, 2]];
        using var space = NewSpace(keepsImages);
        Array.ForEach([.. Orthonormal.Noise(Nodes).Take(6).Chunk(3)], columns => space.Grow(Panel.From(columns, Nodes)));
        space.Grow(space.Images(space.Projections.Leading(2).Vectors, weights));
        space.Restart(space.Projections.Leading(4).Vectors);
        space.Grow(space.Images(space.Projections.Leading(2).Vectors, weights));
        var (values, vectors) = space.Projections.Leading(2);
        return (values, Panel.Release(space.Images(vectors, weights)));
    }

    private static Subspace NewSpace(bool keepsImages)
    {
        var graphs = PlacedGraph.All(Samples.Blocks(Nodes, count: 3, blocks: 2, step: 0.1, seed: 1));
        IOperator[] parts = [.. graphs.Select(graph => new PositivePart(graph, steps: 48))];
        return new(parts, Nodes, 16, parallel: false, TestContext.Current.CancellationToken) { KeepsImages = keepsImages };
    }
}
