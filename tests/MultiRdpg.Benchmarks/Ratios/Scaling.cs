namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>What <c>replay</c> costs as graphs grow.</summary>
internal static class Scaling
{
    /// <param name="other">The multirdpg.dll of a build to compare with.</param>
    public static void Ratios(FileInfo? other)
    {
        using var workspace = new Workspace();
        var small = workspace.Simulate(10_000, 100_000, length: 40);
        var large = workspace.Simulate(100_000, 1_000_000, length: 40);
        Console.WriteLine("| Edges | Options | Seconds | Seconds a snapshot | Peak MiB |\n|--:|---|--:|--:|--:|");
        Row("100,000", small, Measured.Product, "--permutations", "0");
        Row("1,000,000", large, Measured.Product, "--permutations", "0");
        if (other is not null)
        {
            Row("1,000,000, the other build", large, ["dotnet", other.FullName], "--permutations", "0");
        }

        Row("1,000,000", large, Measured.Product, "--permutations", "0", "--weighted", "--directed");
        Row("1,000,000", large, Measured.Product);

        static void Row(string edges, string file, string[] product, params string[] options)
        {
            var run = Measured.Of([.. product, "replay", file, "--json", .. options]);
            Console.WriteLine(
                $"| {edges} | {string.Join(' ', options)} | {run.Seconds:F1} | {run.SecondsPerLine(31):G2} | {run.PeakMiB:N0} |");
        }
    }

    public static void Sizing()
    {
        Console.WriteLine(
            "| Nodes | Edges | K | Streams | Seconds a snapshot | With `--permutations 0` | Peak MiB "
            + "|\n|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (nodes, edges, window, streams) in (ReadOnlySpan<(int, int, int, int)>)
            [(100, 500, 32, 1), (1_000, 10_000, 32, 1), (1_000, 10_000, 32, 8), (10_000, 100_000, 32, 1)])
        {
            using var workspace = new Workspace();
            var file = workspace.Simulate(nodes, edges, window + 8, streams);
            var (defaults, bare) = (Replay(), Replay("--permutations", 0));
            var full = (window * streams) - 1;
            Console.WriteLine(
                $"| {nodes:N0} | {edges:N0} | {window} | {streams} | {defaults.SecondsPerLine(full):G2} | "
                + $"{bare.SecondsPerLine(full):G2} | {defaults.PeakMiB:N0} |");

            Measured Replay(params object[] options) =>
                Measured.OfProduct(["replay", file, "--json", "--window", window, .. options]);
        }
    }
}
