using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Inference;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;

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
        var (z, project) = new ProjectedShuffle(Graphs, basis).NewProjector();
        var v = Matrix<double>.Build.DenseOfColumnArrays(basis);

        project(null);

        Assert.All(Enumerable.Range(0, Graphs.Count), k =>
            Assert.InRange((Dense(z, k) - v.TransposeThisAndMultiply(Graphs.Dense(k) * v)).FrobeniusNorm(), 0, 1e-4));
    }

    [Fact]
    public void Project_ARarePairAndACommonOne_PlacesEachEvenlyAndOnItsOwn()
    {
        long twice = Pair.Of(0, 1), thrice = Pair.Of(1, 2);
        var graphs = GraphSet.Numbered(3, [[twice, thrice], [twice, thrice], [thrice], []]);
        var (z, project) = new ProjectedShuffle(graphs, [[1, 0, 0], [0, 1, 0], [0, 0, 1]]).NewProjector();

        var outcomes = Enumerable.Range(0, 24_000).CountBy(trial =>
        {
            project(SeededRandom.For(1, "shuffle", trial));
            return string.Concat(Enumerable.Range(0, 4).Select(k => Dense(z, k)).Select(a => $"{a[0, 1]}{a[1, 2]}"));
        }).ToArray();

        // Six places for the one and four for the other; each count is 1,000 with a deviation of 31.
        Assert.Equal(24, outcomes.Length);
        Assert.All(outcomes, outcome => Assert.InRange(outcome.Value, 875, 1125));
        Assert.All(outcomes, outcome => Assert.Equal("00011111", string.Concat(outcome.Key.Order())));
    }

    [Fact]
    public void Project_MoreGraphsThanAWordHasBits_GivesEachThePairAsOftenAndNeverTwice()
    {
        var graphs = GraphSet.Numbered(2, [.. Enumerable.Range(0, 100).Select(k => k < 50 ? [Pair.Of(0, 1)] : (long[])[])]);
        var (z, project) = new ProjectedShuffle(graphs, [[1, 0], [0, 1]]).NewProjector();

        var draws = Enumerable.Range(0, 1000).Select(trial =>
        {
            project(SeededRandom.For(1, "shuffle", trial));
            return Enumerable.Range(0, 100).Select(k => Dense(z, k)[0, 1]).ToArray();
        }).ToArray();

        Assert.All(draws, draw => Assert.Equal((50, 1), (draw.Sum(), draw.Max())));
        Assert.All(Enumerable.Range(0, 100), k => Assert.InRange(draws.Sum(draw => draw[k]), 430, 570));
    }

    [Fact]
    public void Project_AShuffleAndItsFit_AllocateNothing()
    {
        var (z, project) = new ProjectedShuffle(Graphs, Orthonormal.Basis(Orthonormal.Noise(Nodes), 2)).NewProjector();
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

    private static Matrix<double> Dense(Projections z, int k) => Matrix<double>.Build.DenseOfColumnArrays(
        Enumerable.Range(0, z.Size).Select(j =>
        {
            double[] axis = new double[z.Stride], column = new double[z.Stride];
            axis[j] = 1;
            z.Multiply(k, axis, column);
            return column[..z.Size];
        }));
}
