using System.Text;
using MultiRdpg.Monitor.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Formats;

/// <summary>Reads a file as snapshots: snapshot records, or a timed edge list cut by time.</summary>
internal static class SnapshotFile
{
    /// <summary>The snapshots, read as they are asked for. Each stream's times rise.</summary>
    /// <param name="path">A file, or <c>-</c> for standard input.</param>
    /// <param name="options">What the user said about the file.</param>
    /// <param name="notes">Is told what was inferred, and what came out.</param>
    /// <param name="progress">Is told, with each snapshot, the share of the file that it completes, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="UsageException">While enumerating: the file cannot be read.</exception>
    public static IEnumerable<Snapshot> Read(
        string path, InputOptions options, TextWriter notes, Action<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var stream = options.Stream ?? Path.GetFileNameWithoutExtension(path);
        var snapshots = options.Every is { } every ? Cut(path, stream, every, options.From) : File.ReadLines(path)
            .Select(line => SnapshotJson.Parse(Encoding.UTF8.GetBytes(line), null, null, stream))
            .Select((parsed, index) => parsed.Snapshot ?? throw new UsageException($"{path}:{index + 1}: {parsed.Refusal?.Detail}."));
        foreach (var snapshot in snapshots)
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return snapshot;
        }

        progress?.Invoke(1);
        notes.Flush();
    }

    private static IEnumerable<Snapshot> Cut(string path, string stream, Interval every, string? from)
    {
        var rows = File.ReadLines(path).Skip(1).Select(line => line.Split(','))
            .Select(row => (Time: LoneTime.Ticks(row[0]) ?? 0, Edge: (row[1], row[2]))).ToList();
        var start = LoneTime.Ticks(from) ?? every.StartFor(rows.Min(row => row.Time));
        var edges = rows.Where(row => row.Time >= start).ToLookup(row => every.IndexOf(start, row.Time), row => row.Edge);
        return Enumerable.Range(0, (int)edges.Max(group => group.Key) + 1)
            .Select(index => new Snapshot(stream, new(every.StartOf(start, index), TimeSpan.Zero), Graph.FromEdges(edges[index])));
    }
}
