namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>What <c>replay</c> costs as graphs grow.</summary>
internal static class Scaling
{
    private const int Length = 40, Window = 32;
    private static readonly string[] NoTest = ["--permutations", "0"];

    /// <param name="other">The multirdpg.dll of a build to compare with.</param>
    public static void Ratios(FileInfo? other)
    {
        using var workspace = new Workspace();
        var large = Simulated(workspace, 1_000_000);
        Head();
        Row(large, Measured.Product, NoTest);
        if (other is not null)
        {
            Row(large with { Name = "The same, the other build" }, ["dotnet", other.FullName], NoTest);
        }

        Row(large with { File = Workspace.WithTraffic(large.File) }, Measured.Product, [.. NoTest, "--weighted", "--directed"]);
        Row(large, Measured.Product);
    }

    /// <summary>Ten times the edges and the nodes, between two runs of the smaller stream. It needs 9 GB of disk.</summary>
    public static void TenMillion()
    {
        using var workspace = new Workspace();
        Input one = Simulated(workspace, 1_000_000), ten = Simulated(workspace, 10_000_000);
        Head();
        Array.ForEach([one, ten, one], input => Row(input, Measured.Product, NoTest));
    }

    /// <summary>As many nodes as edges, in a heap of 1.5 GiB.</summary>
    public static void Star()
    {
        using var workspace = new Workspace();
        var path = workspace.Star(leaves: 1_000_000, Length);
        var floor = TimeFloor.Of(Graph.FromEdges(Enumerable.Range(0, 1_000_000).Select(leaf => ("hub", $"n{leaf}"))), Window);
        Head();
        Row(new("A star", path, 1_000_000, floor), ["env", "DOTNET_GCHeapHardLimit=0x60000000", .. Measured.Product]);
    }

    /// <summary>Streams of 1,000 nodes and 10,000 edges: the time of one, and the memory of one more.</summary>
    public static void Small(FileInfo? other)
    {
        const int Few = 10, Many = 50, Runs = 5;
        using var workspace = new Workspace();
        string[] files = [.. ((int[])[1, Few, Many]).Select(streams => workspace.Simulate(1_000, 10_000, Length, streams))];
        string[][] builds = other is null ? [Measured.Product] : [Measured.Product, ["dotnet", other.FullName]];

        // The builds take turns, since the machine's speed wanders.
        var runs = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(builds, build => Replay(build, files[0]))).ToArray();
        var floor = TimeFloor.Of(1_000, 10_000, Window);
        Console.WriteLine(
            "| Build | Seconds | Seconds a snapshot | Over the floor | MiB for one more stream |\n|---|--:|--:|--:|--:|");
        foreach (var (b, build) in builds.Index())
        {
            var median = runs.Select(run => run[b]).OrderBy(run => run.Seconds).ElementAt(Runs / 2);
            var more = (Replay(build, files[2], NoTest).PeakMiB - Replay(build, files[1], NoTest).PeakMiB) / (double)(Many - Few);
            Console.WriteLine(
                $"| {(b == 0 ? "This" : "The other")} | {median.Seconds:F1} | {median.SecondsPerLine(Window - 1):G2} "
                + $"| {median.SecondsPerLine(Window - 1) / floor:F1} | {more:F1} |");
        }
    }

    public static void Sizing()
    {
        Console.WriteLine(
            "| Nodes | Edges | K | Streams | Seconds a snapshot | With `--permutations 0` | That over the floor | Peak MiB "
            + "| Over the floor |\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (nodes, edges, window, streams) in (ReadOnlySpan<(int, int, int, int)>)
            [(100, 500, 32, 1), (1_000, 10_000, 32, 1), (1_000, 10_000, 32, 8), (10_000, 100_000, 32, 1),
                (100_000, 100_000, 32, 1)])
        {
            using var workspace = new Workspace();
            var file = workspace.Simulate(nodes, edges, window + 8, streams);
            var (defaults, bare) = (Run(), Run("--permutations", 0));
            var full = (window * streams) - 1;
            Console.WriteLine(
                $"| {nodes:N0} | {edges:N0} | {window} | {streams} | {defaults.SecondsPerLine(full):G2} | "
                + $"{bare.SecondsPerLine(full):G2} | {bare.SecondsPerLine(full) / TimeFloor.Of(nodes, edges, window):F1} | "
                + $"{defaults.PeakMiB:N0} | {OverMemoryFloor(defaults, (long)streams * edges):F1} |");

            Measured Run(params object[] options) =>
                Measured.OfProduct(["replay", file, "--json", "--window", window, .. options]);
        }
    }

    private static Measured Replay(string[] product, string file, params string[] options) =>
        Measured.Of([.. product, "replay", file, "--json", .. options]);

    private static Input Simulated(Workspace workspace, int edges) =>
        new($"{edges:N0} edges", workspace.Simulate(edges / 10, edges, Length), edges, TimeFloor.Of(edges / 10, edges, Window));

    // The floor is 8 bytes for each edge in the window.
    private static double OverMemoryFloor(Measured run, long edges) => (run.PeakMiB << 20) / (8.0 * Window * edges);

    private static void Head() => Console.WriteLine(
        "| Stream | Options | Processor seconds | Seconds | Seconds a snapshot | Over the floor | Peak MiB | Over the floor |\n"
        + "|---|---|--:|--:|--:|--:|--:|--:|");

    private static void Row(Input input, string[] product, params string[] options)
    {
        var run = Replay(product, input.File, options);
        var each = run.SecondsPerLine(Window - 1);
        Console.WriteLine(
            $"| {input.Name} | {string.Join(' ', options)} | {run.ProcessorSeconds:F1} | {run.Seconds:F1} | {each:G2} "
            + $"| {each / input.Floor:F1} | {run.PeakMiB:N0} | {OverMemoryFloor(run, input.Edges):F1} |");
    }

    /// <summary>A stream's file, with the edges of one snapshot and its <see cref="TimeFloor"/>.</summary>
    private sealed record Input(string Name, string File, long Edges, double Floor);
}
