using System.Diagnostics;
using MultiRdpg.Fitting;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>The detector's refit against a fit of the same window from nothing, to the same tolerance.</summary>
internal static class WarmStarts
{
    private const int Size = 32;
    private const int Dimension = 4;

    public static void Run()
    {
        Compare(nodes: 200, windows: 200);
        Compare(nodes: 1_000, windows: 40);
        Compare(nodes: 10_000, windows: 8);
    }

    private static void Compare(int nodes, int windows)
    {
        var (window, model) = (Window.Empty, RollingModel.Empty);
        var (warmClock, coldClock) = (new Stopwatch(), new Stopwatch());
        List<double> excesses = [];
        foreach (var (t, graph) in new SimulatedStream(new() { Nodes = nodes, Degree = 20, Skew = 0.5, Length = Size + windows })
            .Graphs().Index())
        {
            window = window.Newest(Size - 1).With(new("steady", SimulatedStream.TimeOf(t), graph));
            var warm = Timed(t >= Size ? warmClock : new(), () => model.Refit(window, Dimension, exact: false, default));
            model = RollingModel.Of(window, warm);
            if (t >= Size)
            {
                var cold = Timed(coldClock,
                    () => new SparseEngine(window.Graphs, window.NodeCount, Effort.Rolling, default).Fit(Dimension).Fit);
                excesses.Add((cold.Gain - warm.Gain) / (SquaredNorms(window) - cold.Gain));
            }
        }

        Console.WriteLine(
            $"{nodes:N0} nodes: warm is {coldClock.Elapsed / warmClock.Elapsed:F1} times cheaper "
            + $"({warmClock.Elapsed.TotalMilliseconds / windows:N1} ms). Its objective differs by "
            + $"{excesses.Average():+0.000%;-0.000%} on average and {excesses.Max():+0.000%;-0.000%} at worst; "
            + $"{excesses.Count(excess => excess > 0.001)} of {windows} windows are over +0.1%");
    }

    // Σ‖A₊‖² is half of Σ‖A‖² if the spectrum is symmetric. Communities make it a little more.
    private static double SquaredNorms(Window window) => window.EdgeCount;

    private static Solution Timed(Stopwatch clock, Func<Solution> fit)
    {
        clock.Start();
        var solution = fit();
        clock.Stop();
        return solution;
    }
}
