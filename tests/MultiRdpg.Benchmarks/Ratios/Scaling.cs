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
        var large = workspace.Simulate(100_000, 1_000_000, Length);
        Head();
        Row("A million edges", large, 1_000_000, Measured.Product, NoTest);
        if (other is not null)
        {
            Row("The same, the other build", large, 1_000_000, ["dotnet", other.FullName], NoTest);
        }

        Row("A million edges", large, 1_000_000, Measured.Product, [.. NoTest, "--weighted", "--directed"]);
        Row("A million edges", large, 1_000_000, Measured.Product);
    }

    /// <summary>Ten times the edges and the nodes. It needs 8 GB of disk.</summary>
    public static void TenMillion()
    {
        using var workspace = new Workspace();
        Head();
        Row("A million edges", workspace.Simulate(100_000, 1_000_000, Length), 1_000_000, Measured.Product, NoTest);
        Row("Ten million edges", workspace.Simulate(1_000_000, 10_000_000, Length), 10_000_000, Measured.Product, NoTest);
    }

    /// <summary>As many nodes as edges, in a heap of 1.5 GiB.</summary>
    public static void Star()
    {
        using var workspace = new Workspace();
        var path = workspace.PathOf("star.jsonl");
        var edges = string.Join(',', Enumerable.Range(0, 1_000_000).Select(leaf => $"[\"hub\",\"n{leaf}\"]"));
        File.WriteAllLines(
            path,
            Enumerable.Range(0, Length).Select(hour => $"{{\"time\":{1_700_000_000 + (3600 * hour)},\"edges\":[{edges}]}}"));
        Head();
        Row("A star", path, 1_000_000, ["env", "DOTNET_GCHeapHardLimit=0x60000000", .. Measured.Product]);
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
        Console.WriteLine("| Build | Seconds | Seconds a snapshot | MiB for one more stream |\n|---|--:|--:|--:|");
        foreach (var (b, build) in builds.Index())
        {
            var median = runs.Select(run => run[b]).OrderBy(run => run.Seconds).ElementAt(Runs / 2);
            var more = (Replay(build, files[2], NoTest).PeakMiB - Replay(build, files[1], NoTest).PeakMiB) / (double)(Many - Few);
            Console.WriteLine(
                $"| {(b == 0 ? "This" : "The other")} | {median.Seconds:F1} | {median.SecondsPerLine(Window - 1):G2} "
                + $"| {more:F1} |");
        }
    }

    public static void Sizing()
    {
        Console.WriteLine(
            "| Nodes | Edges | K | Streams | Seconds a snapshot | With `--permutations 0` | Peak MiB "
            + "|\n|--:|--:|--:|--:|--:|--:|--:|");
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
                + $"{bare.SecondsPerLine(full):G2} | {defaults.PeakMiB:N0} |");

            Measured Run(params object[] options) =>
                Measured.OfProduct(["replay", file, "--json", "--window", window, .. options]);
        }
    }

    private static Measured Replay(string[] product, string file, params string[] options) =>
        Measured.Of([.. product, "replay", file, "--json", .. options]);

    private static void Head() => Console.WriteLine(
        "| Stream | Options | Seconds | Seconds a snapshot | Peak MiB | Over 8 bytes an edge |\n|---|---|--:|--:|--:|--:|");

    private static void Row(string name, string file, long edges, string[] product, params string[] options)
    {
        var run = Replay(product, file, options);
        Console.WriteLine(
            $"| {name} | {string.Join(' ', options)} | {run.Seconds:F1} | {run.SecondsPerLine(Window - 1):G2} | {run.PeakMiB:N0} "
            + $"| {(run.PeakMiB << 20) / (8.0 * Window * edges):F1} |");
    }
}
