namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>Eight streams on one core and on two. It needs Linux's taskset.</summary>
internal static class ParallelStreams
{
    private const int Streams = 8;

    public static void Run()
    {
        using var workspace = new Workspace();
        var file = workspace.Simulate(nodes: 200, edges: 1000, length: 40, Streams);
        object[] replay = [.. Measured.Product, "replay", file, "--json"];

        var (one, two) = (Measured.Of(["taskset", "-c", "0", .. replay]), Measured.Of(["taskset", "-c", "0,1", .. replay]));
        Console.WriteLine($"two cores are {one.Seconds / two.Seconds:F2} times as fast as one, which takes {one.Seconds:F1} s");
    }
}
