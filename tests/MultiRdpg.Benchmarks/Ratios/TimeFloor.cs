using System.Diagnostics;
using MultiRdpg.Fitting;
using MultiRdpg.Simulation;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>The least that a snapshot can take: one pass of the fit over a full window, shared evenly among the cores.</summary>
internal static class TimeFloor
{
    private const int Repeats = 5;

    /// <summary>In seconds, for the streams of <see cref="Workspace.Simulate"/>.</summary>
    public static double Of(int nodes, int edges, int window) =>
        Of(new SimulatedStream(new() { Nodes = nodes, Degree = 2.0 * edges / nodes, Skew = 0.5 }).Graphs().First(), window);

    /// <summary>In seconds, for a window of graphs like this one. One product is timed, alone and at its best.</summary>
    public static double Of(Graph graph, int window)
    {
        var one = Window.Of([new("floor", SimulatedStream.TimeOf(0), graph)]);
        var part = new RefitPlan([.. Enumerable.Repeat(one.Graphs[0], window)], Effort.Rolling).PositiveParts(default)[0];
        using Panel source = Panel.From([.. Orthonormal.Noise(one.NodeCount).Take(Panel.Width)], one.NodeCount)[0],
            image = new(part.RowCount, Panel.Width);
        var best = Enumerable.Range(0, Repeats).Min(_ =>
        {
            var clock = Stopwatch.StartNew();
            part.Apply([source], [image]);
            return clock.Elapsed.TotalSeconds;
        });
        return best * window / Environment.ProcessorCount;
    }
}
