using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Tests.Commands;

/// <summary>A scratch folder in which to run commands: a.csv and b.csv differ, and x.csv shares no node with them.</summary>
internal sealed class GraphFiles : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public GraphFiles()
    {
        Write("a.csv", Graphs[0].Edges);
        Write("b.csv", Graphs[1].Edges);
        Write("x.csv", [("x", "y"), ("y", "=z")]);
    }

    public static GraphSet Graphs { get; } = PaperModels.Alternative(2, 40, r: 0.6).Draw(seed: 1, selfLoops: false);

    public string PathOf(string name) => Path.Combine(_folder.Path, name);

    public void Write(string name, IEnumerable<(string Source, string Target)> edges) =>
        File.WriteAllLines(PathOf(name), ["source,target", .. edges.Select(edge => $"{edge.Source},{edge.Target}")]);

    public Cli Start(string commandLine, Dictionary<string, string>? environment = null) =>
        Cli.Start(commandLine.Split(' '), environment, _folder.Path);

    public async Task<CliResult> RunAsync(string commandLine, Dictionary<string, string>? environment = null)
    {
        using var cli = Start(commandLine, environment);
        return await cli.WaitForExitAsync();
    }

    /// <summary>Checks for exit code 2, no output, and one line of error that holds the cause.</summary>
    public async Task AssertRefusedAsync(string commandLine, string cause)
    {
        var result = await RunAsync(commandLine);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.ErrorLines, line => line.StartsWith("error: ", StringComparison.Ordinal)));
        Assert.DoesNotContain("   at ", result.Error);
    }

    public void Dispose() => _folder.Dispose();
}
