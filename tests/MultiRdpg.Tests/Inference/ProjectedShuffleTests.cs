using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Inference;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Inference;

public sealed class ProjectedShuffleTests
{
    private const int Nodes = 30;

    // Pairs that few, most and all graphs have, and self-loops.
    private static readonly GraphSet Graphs = GraphSet.Numbered(
        Nodes, [.. Enumerable.Range(0, 5).Select(k => Samples.Pairs(Nodes, new((ulong)k), (i, j) => (i + j) % 5 / 4.0))]);

    [Theory]
    [InlineData(3)]
    [InlineData(13)]
    public void Project_TheObservedGraphs_MatchesTheDenseProducts(int columns)
    {
        var basis = Orthonormal.Basis(Orthonormal.Noise(Nodes), columns);
        using var shuffle = Shuffle(Graphs, basis);
        var (z, project) = shuffle.NewProjector();
        var v = Matrix<double>.Build.DenseOfColumnArrays(basis);

        project(null);

        Assert.All(Enumerable.Range(0, Graphs.Count), k =>
            Assert.InRange((Dense(z, k) - v.TransposeThisAndMultiply(Graphs.Dense(k) * v)).FrobeniusNorm(), 0, 1e-4));
    }

    [Fact]
    public void Project_AShuffle_KeepsHowOftenEachPairIsAnEdge()
    {
        using var shuffle = Shuffle(Graphs, Matrix<double>.Build.DenseIdentity(Nodes).ToColumnArrays());
        var (z, project) = shuffle.NewProjector();

        project(new(1));

        var shuffled = Enumerable.Range(0, Graphs.Count).Select(k => Dense(z, k)).ToArray();
        Assert.NotEqual(Graphs.Dense(0), shuffled[0]);
        Assert.All(shuffled, graph => Assert.Equal([0, 1], graph.Enumerate().Distinct().Order()));
        Assert.Equal(
            Enumerable.Range(0, Graphs.Count).Select(Graphs.Dense).Aggregate((a, b) => a + b),
            shuffled.Aggregate((a, b) => a + b));
    }

    [Fact]
    public void Project_PairsOfTwoBatches_MovesEachEvenlyAndOnItsOwn()
    {
        long twice = Pair.Of(0, 1), thrice = Pair.Of(1, 2);
        var graphs = GraphSet.Numbered(3, [[twice, thrice], [twice, thrice], [thrice], []]);
        using var shuffle = Shuffle(graphs, [[1, 0, 0], [0, 1, 0], [0, 0, 1]]);
        var (z, project) = shuffle.NewProjector();

        var outcomes = Enumerable.Range(0, 16_000).CountBy(trial =>
        {
            project(SeededRandom.For(1, "shuffle", trial));
            return string.Concat(Enumerable.Range(0, 4).Select(k => Dense(z, k)).Select(a => $"{a[0, 1]}{a[1, 2]}"));
        }).ToArray();

        // Four moves for each; each count is 1,000 with a deviation of 31.
        Assert.Equal(16, outcomes.Length);
        Assert.All(outcomes, outcome => Assert.InRange(outcome.Value, 875, 1125));
    }

    [Fact]
    public void BatchOf_TheEdgesOfOneHub_AreSpreadEvenly() =>
        Assert.All(
            Enumerable.Range(1, 100 * BatchSums.Batches).CountBy(leaf => BatchSums.BatchOf(0, leaf)),
            batch => Assert.InRange(batch.Value, 60, 140));

    [Fact]
    public void Project_AShuffleAndItsFit_AllocateNothing()
    {
        using var shuffle = Shuffle(Graphs, Orthonormal.Basis(Orthonormal.Noise(Nodes), 2));
        var (z, project) = shuffle.NewProjector();
        var (fit, random) = (new AlternatingFit(z, 2), new SeededRandom(1));
        double[][] start = [[1, 0], [0, 1]];
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            project(random);
            fit.Run(start, 0, 3, CancellationToken.None);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Math.Min(Allocated(), Allocated()));
    }

    private static ProjectedShuffle Shuffle(GraphSet graphs, double[][] basis)
    {
        int[] nodes = [.. Enumerable.Range(0, graphs.NodeCount)];
        return new(
            Array.ConvertAll(graphs.Pairs, pairs => (new PackedPairs(pairs, nodes, nodes.Length), nodes)),
            Panel.From(basis, nodes.Length), TestContext.Current.CancellationToken);
    }

    private static Matrix<double> Dense(Projections z, int k) => Matrix<double>.Build.DenseOfColumnArrays(
        Enumerable.Range(0, z.Size).Select(j =>
        {
            double[] axis = new double[z.Stride], column = new double[z.Stride];
            axis[j] = 1;
            z.Multiply(k, axis, column);
            return column[..z.Size];
        }));
}
