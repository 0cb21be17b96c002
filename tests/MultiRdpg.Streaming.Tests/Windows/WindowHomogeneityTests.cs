using MultiRdpg.Simulation;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class WindowHomogeneityTests
{
    [Fact]
    public void Run_AWindow_GivesTheStatisticOfThePapersTest()
    {
        var graphs = Streams.Planted(6, new PlannedChange(ChangeKind.Clique, 3)).Graphs().ToArray();
        var exact = HomogeneityTest.Run(GraphSet.Align(graphs), new() { Dimension = 3, Exact = true, Permutations = 0 }, null,
            TestContext.Current.CancellationToken);

        var outcome = Run(graphs, new());

        Assert.Equal(1, outcome.Statistic / exact.Statistic, 0.01);
        Assert.Equal((0.01, 99, 100), (outcome.PValue, outcome.Permutations, outcome.Nodes));
    }

    [Fact]
    public void Run_NothingToFind_StopsEarlyUnlessToldHowManyShuffles()
    {
        var windows = Enumerable.Range(0, 10).Select(seed => Streams.Lively(3, seed, nodes: 40)).ToArray();

        Assert.InRange(windows.Average(graphs => Run(graphs, new()).Permutations), 10, 60);
        Assert.Equal(120, Run(windows[0], new() { Permutations = 120 }).Permutations);
    }

    [Fact]
    public void Run_NothingToFind_GivesEvenlySpreadPValues()
    {
        double[] found = [.. Enumerable.Range(0, 200).Select(seed => Run(Streams.Lively(4, seed, nodes: 30), new()).PValue)];

        // 20 and 100 are expected, with deviations of 4 and 7.
        Assert.InRange(found.Count(p => p <= 0.1), 8, 32);
        Assert.InRange(found.Count(p => p <= 0.5), 72, 121);
    }

    [Fact]
    public void Run_AWindowBeyondTheBudget_TestsItsBusiestNodesUnlessToldHowManyShuffles()
    {
        var plan = new StreamPlan { Nodes = 20_000, Degree = 20, Skew = 0.5, Length = 3, Changes = [new(ChangeKind.Volume, 2)] };
        var graphs = new SimulatedStream(plan).Graphs().ToArray();

        var (budgeted, asked) = (Run(graphs, new()), Run(graphs, new() { Permutations = 1 }));

        Assert.Equal((0.01, 99), (budgeted.PValue, budgeted.Permutations));
        Assert.InRange(budgeted.Nodes, 2_000, 18_000);
        Assert.Equal((1, 20_000), (asked.Permutations, asked.Nodes));
    }

    [Fact]
    public void Run_FromAnotherFit_GivesTheSamePValue()
    {
        var window = Window.Of(Streams.Lively(6, seed: 3, nodes: 40).Select((graph, t) => Streams.At(t, graph)));
        var token = TestContext.Current.CancellationToken;

        var outcomes = Enumerable.Range(1, 3).Select(d => RollingModel.Empty.Refit(window, d, exact: false, token))
            .Select(fit => WindowHomogeneity.Run(window, fit, 3, new(), seed: 1, token)!);

        Assert.Single(outcomes.Select(outcome => (outcome.PValue, outcome.Permutations)).Distinct());
    }

    private static HomogeneityOutcome Run(Graph[] graphs, DetectorOptions options)
    {
        var window = Window.Of(graphs.Select((graph, t) => Streams.At(t, graph)));
        var token = TestContext.Current.CancellationToken;
        var fit = RollingModel.Empty.Refit(window, 3, exact: false, token);
        return WindowHomogeneity.Run(window, fit, 3, options, seed: 1, token)!;
    }
}
