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

    /// <summary>
    /// A file of one steady stream of 100,000 nodes, with about a million edges a snapshot. An end is the node ⌊100,000·u^1.5⌋
    /// for a uniform u, and four edges in five are then moved into their source's community, of which there are four.
    /// </summary>
    public string FourCommunities(int length)
    {
        var (path, random) = (PathOf("four-communities.jsonl"), SeededRandom.For(0, "communities"));
        int Node() => (int)(100_000 * Math.Pow(random.NextDouble(), 1.5));
        string Pair(int source, int target) =>
            $"[{source},{(random.Next(5) > 0 ? target - (target % 4) + (source % 4) : target)}]";
        File.WriteAllLines(path, Enumerable.Range(0, length).Select(hour =>
            Record(hour, string.Join(',', Enumerable.Range(0, 1_000_000).Select(_ => Pair(Node(), Node()))))));
        return path;
    }

    /// <summary>A file of one hub that has the same leaves in each snapshot.</summary>
    public string Star(int leaves, int length)
    {
        var path = PathOf("star.jsonl");
        var edges = string.Join(',', Enumerable.Range(0, leaves).Select(leaf => $"[\"hub\",\"n{leaf}\"]"));
        File.WriteAllLines(path, Enumerable.Range(0, length).Select(hour => Record(hour, edges)));
        return path;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static string Record(int hour, string edges) => $"{{\"time\":{1_700_000_000 + (3600 * hour)},\"edges\":[{edges}]}}";

    [GeneratedRegex("""\[("\d+"),("\d+")\]""")]
    private static partial Regex Edge();
}
