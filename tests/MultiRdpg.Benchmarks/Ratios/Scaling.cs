namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>What <c>replay</c> costs as graphs grow.</summary>
internal static class Scaling
{
    public static void Ratios()
    {
        using var workspace = new Workspace();
        var small = Measured.OfProduct("replay", workspace.Simulate(10_000, 100_000, length: 40), "--json", "--permutations", 0);
        var file = workspace.Simulate(100_000, 1_000_000, length: 40);
        var large = Measured.OfProduct("replay", file, "--json", "--permutations", 0);
        Console.WriteLine(
            $"ten times the nodes and edges cost {large.Seconds / small.Seconds:F1} times as much ({large.Seconds:F1} s against "
            + $"{small.Seconds:F1} s), and {large.PeakMiB:N0} MiB at the peak");

        var defaults = Measured.OfProduct("replay", file, "--json");
        Console.WriteLine(
            $"the defaults cost {defaults.Seconds / large.Seconds:F2} times as much as no shuffles ({defaults.Seconds:F1} s), "
            + $"and {defaults.PeakMiB:N0} MiB");
        Console.WriteLine(
            $"on a full window a snapshot takes {defaults.SecondsPerLine(31):F2} s, "
            + $"or {large.SecondsPerLine(31):F2} s with no shuffles");
    }

    public static void Sizing()
    {
        Console.WriteLine(
            "| Nodes | Edges | K | Streams | Seconds a snapshot | With `--permutations 0` | Peak MiB "
            + "|\n|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (nodes, edges, window, streams) in (ReadOnlySpan<(int, int, int, int)>)
            [(100, 500, 32, 1), (100, 500, 32, 16), (1_000, 10_000, 16, 1), (1_000, 10_000, 32, 1), (1_000, 10_000, 64, 1),
                (1_000, 10_000, 32, 16), (10_000, 100_000, 32, 1)])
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
