namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>What <c>replay</c> costs on an open, a closed and a large network, against what it costs another build.</summary>
internal static class AgainstRelease
{
    /// <param name="data">The folder of the public data sets. Without it the open network is left out.</param>
    /// <param name="release">The other build's multirdpg.dll.</param>
    public static void Run(DirectoryInfo? data, FileInfo? release)
    {
        if (release is null)
        {
            Console.WriteLine("left out: it needs --against");
            return;
        }

        using var workspace = new Workspace();
        Console.WriteLine(
            "| Stream | Processor seconds | The other's | Share | Target | Wall seconds | The other's | Peak MiB | The other's |"
            + "\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        if (data is not null)
        {
            var reddit = Path.Combine(data.FullName, "social", "reddit-college.csv.gz");
            Compare("Reddit", target: 1 / 3.0, release, reddit, "--every", "12h", "--period", 2);
        }

        var regulars = workspace.PathOf("regulars.jsonl");
        Measured.OfProduct("simulate", "--nodes", 1000, "--degree", 20, "--skew", 0.5, "--length", 80, "--output", regulars);
        Compare("1,000 regulars", target: 0.7, release, regulars);
        Compare("A million edges", target: 1.15, release, workspace.FourCommunities(length: 40), "--permutations", 0);
    }

    private static void Compare(string name, double target, FileInfo release, params object[] arguments)
    {
        var ours = Measured.OfProduct(["replay", .. arguments, "--json"]);
        var theirs = Measured.Of(["dotnet", release.FullName, "replay", .. arguments, "--json"]);
        Console.WriteLine(
            $"| {name} | {ours.ProcessorSeconds:F1} | {theirs.ProcessorSeconds:F1} "
            + $"| {ours.ProcessorSeconds / theirs.ProcessorSeconds:F2} | {target:F2} | {ours.Seconds:F1} | {theirs.Seconds:F1} "
            + $"| {ours.PeakMiB:N0} | {theirs.PeakMiB:N0} |");
    }
}
