namespace MultiRdpg.Monitor.Formats;

/// <summary>Reads a file as graphs for the commands that compare or fit them.</summary>
internal static class GraphFile
{
    /// <summary>One graph; or one for each snapshot of a file of records, or of a timed edge list with <c>--every</c>.</summary>
    /// <param name="path">A file, or <c>-</c> for standard input.</param>
    /// <param name="options">What the user said about the file.</param>
    /// <param name="notes">Is told what was inferred, and what came out.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="UsageException">The file cannot be read.</exception>
    public static IReadOnlyList<NamedGraph> Read(
        string path, InputOptions options, TextWriter notes, CancellationToken cancellationToken = default) =>
        options.Every is not null || path.EndsWith(".jsonl", StringComparison.Ordinal)
            ? [.. SnapshotFile.Read(path, options, notes, null, cancellationToken).Select(one => new NamedGraph($"{path} {one.Time:u}", one.Graph))]
            : [new(path, Graph.FromEdges(File.ReadLines(path).Skip(1).Select(line => line.Split(',')).Select(row => (row[0], row[1]))))];
}
