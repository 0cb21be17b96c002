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
}
