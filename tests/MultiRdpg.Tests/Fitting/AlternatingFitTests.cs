using MultiRdpg.Fitting;
using MultiRdpg.Spectra;

namespace MultiRdpg.Tests.Fitting;

public sealed class AlternatingFitTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fit_AnyGraphs_GivesOrthonormalUAndNoNegativeWeight(bool exact)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var d = 1 + (seed % 6);
            var model = MultiRdpgModel.Fit(
                Samples.Small(seed), new() { Dimension = d, Exact = exact }, TestContext.Current.CancellationToken);

            Assert.All(model.Lambda.SelectMany(row => row), weight => Assert.InRange(weight, 0, 30));
            foreach (var (a, b) in Enumerable.Range(0, d * d).Select(cell => Math.DivRem(cell, d)))
            {
                Assert.Equal(a == b ? 1 : 0, model.U.Sum(row => row[a] * row[b]), 1e-8);
            }
        }
    }

    [Fact]
    public void FitFrom_OneStepMore_NeverRaisesTheObjective()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var graphs = Samples.Small(seed);
            var engine = new ExactEngine(graphs, TestContext.Current.CancellationToken);
            var start = Orthonormal.Basis(Orthonormal.Noise(graphs.NodeCount), 1 + (seed % 4));

            var objectives = Enumerable.Range(1, 12).Select(steps => engine.Objective(engine.FitFrom(start, steps))).ToArray();

            Assert.All(objectives.Zip(objectives.Skip(1)),
                step => Assert.True(step.Second <= step.First + 1e-9, $"seed {seed}: {step}"));
            Assert.True(objectives[^1] < objectives[0]);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fit_DisjointCliques_GivesTheirSizesLessOne(bool exact)
    {
        static Graph Clique(string name, int size) =>
            Graph.FromEdges(from i in Enumerable.Range(0, size)
                            from j in Enumerable.Range(0, i)
                            select ($"{name}{i}", $"{name}{j}"), ["shared"]);

        var graphs = GraphSet.Align(Clique("a", 9), Clique("b", 5));

        var model = MultiRdpgModel.Fit(graphs, new() { Dimension = 2, Exact = exact }, TestContext.Current.CancellationToken);

        Assert.Equal([8.0, 0, 0, 4], model.Lambda.SelectMany(row => row).Select(weight => Math.Round(weight, 3)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fit_FromAStartThatLacksANewGroup_FindsItAndKeepsTheColumnsPlaces(bool exact)
    {
        var old = Samples.Blocks(80, 6, 2, 0, 3);
        var clique = Samples.Pairs(80, new(1), (i, j) => i < j && j < 14 ? 1 : 0);
        var graphs = GraphSet.Numbered(80, [.. old.Pairs.Select((pairs, k) => k < 4 ? pairs : [.. pairs.Union(clique).Order()])]);
        var options = new FitOptions { Dimension = 3, Exact = exact };
        var start = MultiRdpgModel.Fit(old, options, TestContext.Current.CancellationToken);

        var model = MultiRdpgModel.Fit(graphs, options with { Start = start }, TestContext.Current.CancellationToken);

        Assert.True(model.Lambda[5][2] > 3 * model.Lambda[0][2]);
        Assert.All([0, 1], j => Assert.True(model.U.Zip(start.U, (now, before) => now[j] * before[j]).Sum() > 0.7));
    }
}
