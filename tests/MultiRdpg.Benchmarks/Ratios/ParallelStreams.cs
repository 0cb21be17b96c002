namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>Eight streams on one core and on two, and through Kafka.</summary>
internal static class ParallelStreams
{
    private const int Streams = 8;

    public static void Run()
    {
        using var workspace = new Workspace();
        var file = workspace.Simulate(nodes: 200, edges: 1000, length: 40, Streams);
        object[] replay = [.. Measured.Product, "replay", file, "--json"];

        var all = Measured.Of(replay);
        if (OperatingSystem.IsLinux())
        {
            var two = Environment.ProcessorCount == 2 ? all : Measured.Of(["taskset", "-c", "0,1", .. replay]);
            var one = Measured.Of(["taskset", "-c", "0", .. replay]);
            Console.WriteLine($"two cores are {one.Seconds / two.Seconds:F2} times as fast as one ({two.Seconds:F1} s against {one.Seconds:F1} s)");
        }

        // The broker, the publisher and the reader share the cores with the worker here, so this is a lower bound.
        var kafka = Measured.OfProduct("demo", file, "--json");
        Console.WriteLine(
            $"through Kafka: {all.SecondsPerLine(Streams) / kafka.SecondsPerLine(Streams):P0} of replay's rate, " +
            $"{all.Seconds / kafka.Seconds:P0} with start-up and joining the group");
    }
}
