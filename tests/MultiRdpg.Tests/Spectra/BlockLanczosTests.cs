using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra;

public sealed class BlockLanczosTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void Values_ABlockModel_MatchesTheDenseEigenpairsThatStandOut(int count)
    {
        var graphs = Samples.Blocks(nodes: 150, count: 4, blocks: 3, step: 0.1, seed: 1);

        AssertLeading(graphs, count, checkedCount: 3);
    }

    [Fact]
    public void Values_GraphsWithFewerNodesThanTheBasisHasRoomFor_AreExact() =>
        Assert.All(Enumerable.Range(0, 50), seed => AssertLeading(Samples.Small(seed), count: 4, checkedCount: 4));

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Values_GraphsWithoutEdges_AreZero(int nodes) =>
        AssertLeading(GraphSet.Numbered(nodes, [[], []]), count: 2, checkedCount: Math.Min(2, nodes));

    private static void AssertLeading(GraphSet graphs, int count, int checkedCount)
    {
        var mean = Enumerable.Range(0, graphs.Count).Select(graphs.Dense).Aggregate((a, b) => a + b) / graphs.Count;
        var expected = mean.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Reverse().ToArray();

        using var found = new BlockLanczos(
            PlacedGraph.All(graphs), graphs.NodeCount, count, TestContext.Current.CancellationToken);

        var vectors = Array.ConvertAll(Panel.Release(found.Vectors()), Vector<double>.Build.Dense);
        Assert.Equal(expected[..checkedCount], found.Values[..checkedCount], (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.All(vectors[..checkedCount], (vector, j) =>
        {
            Assert.Equal(1, vector.L2Norm(), 1e-4);
            Assert.InRange(((mean * vector) - (expected[j] * vector)).L2Norm(), 0, 0.02);
        });
    }
}
