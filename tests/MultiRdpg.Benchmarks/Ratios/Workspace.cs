namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>A temporary folder for a benchmark's inputs.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("multirdpg-");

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
}
