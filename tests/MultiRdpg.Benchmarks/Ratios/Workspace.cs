using System.Text.RegularExpressions;
using MultiRdpg.Sampling;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>A temporary folder for a benchmark's inputs.</summary>
internal sealed partial class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("multirdpg-");

    /// <summary>A copy of a simulated file in which each edge goes a random way, with a weight from 1 to 9.</summary>
    public static string WithTraffic(string file)
    {
        var (path, random) = (Path.ChangeExtension(file, "weighted.jsonl"), SeededRandom.For(0, "traffic"));
        File.WriteAllLines(path, File.ReadLines(file).Select(line => Edge().Replace(line, edge =>
        {
            var source = 1 + random.Next(2);
            return $"[{edge.Groups[source]},{edge.Groups[3 - source]},{1 + random.Next(9)}]";
        })));
        return path;
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>A file of steady streams with skewed degrees.</summary>
    public string Simulate(int nodes, int edges, int length, int streams = 1)
    {
        var path = PathOf($"{nodes}-{edges}-{length}-{streams}.jsonl");
        Measured.OfProduct(
            "simulate", "--nodes", nodes, "--degree", 2 * edges / nodes, "--skew", 0.5, "--bursts", 0.3, "--length", length,
            "--streams", streams, "--change", "none", "--output", path);
        return path;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [GeneratedRegex("""\[("\d+"),("\d+")\]""")]
    private static partial Regex Edge();
}
