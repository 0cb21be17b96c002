using MultiRdpg.Simulation;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>
/// How often the detector's default homogeneity test rejects a window with a weak change in its last quarter, and how often
/// the paper's shuffles of whole graphs do.
/// </summary>
internal static class HomogeneityPower
{
    private const int Windows = 100, Length = 32, Onset = 24, Dimension = 4;
    private const double Level = 0.05;

    public static void Run()
    {
        var even = new StreamPlan { Nodes = 100, Degree = 10, Length = Length };
        var sparse = new StreamPlan { Nodes = 500, Degree = 2, Skew = 0.8, Length = Length };
        Console.WriteLine($"Of {Windows} windows, rejected at {Level}\n");
        Console.WriteLine("| Nodes | Change | Default | Whole graphs | Times cheaper |\n|--:|---|--:|--:|--:|");
        Compare(even);
        Compare(even, new(ChangeKind.Volume, Onset, 1.08));
        Compare(even, new(ChangeKind.Migration, Onset, 6));
        Compare(even, new(ChangeKind.Clique, Onset, 6));
        Compare(even, new(ChangeKind.Weakening, Onset, 0.2));
        Compare(sparse);
        Compare(sparse, new(ChangeKind.Volume, Onset, 1.12));
        Compare(sparse, new(ChangeKind.Migration, Onset, 60));
    }

    private static void Compare(StreamPlan plan, PlannedChange? change = null)
    {
        var fitted = Enumerable.Range(0, Windows)
            .Select(seed => new SimulatedStream(plan with { Seed = seed, Changes = change is null ? [] : [change] }))
            .Select(stream => stream.Graphs().Select((graph, t) => new Snapshot("power", SimulatedStream.TimeOf(t), graph)))
            .Select(Window.Of)
            .Select(window => (Window: window, Fit: RollingModel.Empty.Refit(window, Dimension, exact: false, default)))
            .ToArray();
        var (usual, whole) = (Rejections(new()), Rejections(new() { AlertOn = AlertOn.Homogeneity, Level = Level }));
        Console.WriteLine(
            $"| {plan.Nodes} | {(change is null ? "None" : $"{change.Kind} {change.Size}")} | {usual.Count} | {whole.Count} "
            + $"| {whole.Time / usual.Time:F0} |");

        (int Count, TimeSpan Time) Rejections(DetectorOptions options)
        {
            var before = Environment.CpuUsage.TotalTime;
            var count = fitted.Where((each, seed) =>
                WindowHomogeneity.Run(each.Window, each.Fit, Dimension, options, seed, default)!.PValue <= Level).Count();
            return (count, Environment.CpuUsage.TotalTime - before);
        }
    }
}
