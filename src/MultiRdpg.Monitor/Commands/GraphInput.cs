using MultiRdpg.Monitor.Formats;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The graphs in the files of a command line, each on its own and all aligned.</summary>
internal sealed record GraphInput(IReadOnlyList<NamedGraph> Named, GraphSet Aligned)
{
    /// <exception cref="UsageException">A file cannot be read, or has no node in common with the others.</exception>
    public static GraphInput Read(IReadOnlyList<string> paths, InputOptions options, CancellationToken cancellation)
    {
        if (paths.Count(path => path == "-") > 1)
        {
            throw new UsageException("-: standard input can be read only once; name files for the other graphs.");
        }

        List<NamedGraph> named = [];
        foreach (var path in paths)
        {
            named.AddRange(GraphFile.Read(path, options, Console.Error, cancellation));
        }

        try
        {
            return new GraphInput(named, GraphSet.Align(named.Select(each => each.Graph)));
        }
        catch (ArgumentException refusal)
        {
            // The library knows a graph only by its number.
            var culprit = named.Where((_, k) => refusal.Message.StartsWith($"Graph {k + 1} ", StringComparison.Ordinal)).FirstOrDefault();
            throw new UsageException($"{culprit?.Name ?? paths[0]}: {refusal.Message}", refusal);
        }
    }
}
