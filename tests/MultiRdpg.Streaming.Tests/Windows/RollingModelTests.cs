using MultiRdpg.Fitting;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class RollingModelTests
{
    // Each is just large enough to spare memory: by early restarts, by keeping no images, and by folding leaves too.
    [Theory]
    [InlineData(10, 20_000)]
    [InlineData(4, 25_000)]
    [InlineData(1, 60_000)]
    public void Refit_ALargeWindow_GainsAsMuchAsAColdFit(double degree, int nodes)
    {
        var plan = new StreamPlan { Nodes = nodes, Degree = degree, Skew = 0.9, Length = 32 };
        var window = Window.Of(new SimulatedStream(plan).Graphs().Select((graph, k) => Streams.At(k, graph)));
        var token = TestContext.Current.CancellationToken;

        var warm = RollingModel.Empty.Refit(window, dimension: 1, exact: false, token);

        Assert.True(window.Members.Sum(each => each.Places.Length) > 1 << 19);
        Assert.Equal(1, warm.Gain / new SparseEngine(window.Graphs, nodes, Effort.Rolling, token).Fit(1).Fit.Gain, 0.005);
    }

    [Fact]
    public void Refit_WithABudgetOfOnePass_ConvergesOverSeveralSnapshots()
    {
        var plan = new StreamPlan { Nodes = 500, Degree = 20, Skew = 0.5, Length = 8 };
        var window = Window.Of(new SimulatedStream(plan).Graphs().Select((graph, k) => Streams.At(k, graph)));
        var token = TestContext.Current.CancellationToken;
        var engine = new SparseEngine(window.Graphs, window.NodeCount, Effort.Rolling with { EdgeBudget = 0 }, token);

        List<Solution> fits = [engine.Refit(WarmStart.Complete([], window.NodeCount, 2))];
        while (fits.Count < 8)
        {
            fits.Add(engine.Refit(fits[^1].Columns));
        }

        Assert.All(fits, fit => Assert.Equal(1, fit.Iterations));
        Assert.Equal((false, true), (fits[0].Converged, fits[^1].Converged));
        Assert.Equal(1, fits[^1].Gain / engine.Fit(2).Fit.Gain, 0.001);
    }
}
