using MultiRdpg.Formats.Cutting;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Json;
using MultiRdpg.Formats.Matrices;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Streaming;

namespace MultiRdpg.Formats.Files;

/// <summary>Reads a file as snapshots: snapshot records, or a timed edge list cut by time.</summary>
internal static class SnapshotFile
{
    /// <summary>The snapshots, read as they are asked for. Each stream's times rise.</summary>
    /// <param name="paths">Files, folders and archives that are read as one, or <c>-</c> for standard input.</param>
    /// <param name="options">What the user said about the file.</param>
    /// <param name="notes">Is told, perhaps from another thread, what was inferred and what came out.</param>
    /// <param name="progress">Is told, with each snapshot, the share of the file that it completes, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="UsageException">While enumerating: the file cannot be read.</exception>
    public static IEnumerable<Snapshot> Read(
        IReadOnlyList<string> paths, InputOptions options, TextWriter notes, Action<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        foreach (var (snapshot, share) in ReadAhead.Of(Snapshots(paths, options, notes, cancellationToken), cancellationToken))
        {
            if (share is { } known)
            {
                progress?.Invoke(known);
            }

            yield return snapshot;
        }
    }

    /// <summary>The same for one path.</summary>
    public static IEnumerable<Snapshot> Read(
        string path, InputOptions options, TextWriter notes, Action<double>? progress = null,
        CancellationToken cancellationToken = default) => Read([path], options, notes, progress, cancellationToken);

    private static IEnumerable<(Snapshot, double?)> Snapshots(
        IReadOnlyList<string> paths, InputOptions options, TextWriter notes, CancellationToken cancellationToken)
    {
        using var file = new InputFile(paths, options, notes, source: null, cancellationToken);
        var snapshots = file.Kind == FileKind.Json
            ? RecordFile.Read(file, asStreams: true)
                .Select(record => (record.ToSnapshot(), record.Share))
            : Cut(file);
        foreach (var (snapshot, share) in snapshots)
        {
            if (snapshot.Graph.HasWeights && options.DetectorFor is not null && !file.WatchesWeights(snapshot.Stream))
            {
                file.NoteOnce("the edges have weights, which are not watched; pass --weighted to watch them");
            }

            yield return (options.Privacy.Admit(snapshot), share);
        }
    }

    private static IEnumerable<(Snapshot, double?)> Cut(InputFile file)
    {
        if (TableFile.Sample(file) is not { } sample || MatrixShape.Of(sample, file) is not null)
        {
            throw file.Fault(
                "this is one graph, without times; give it to test or fit, or give a timed edge list or snapshot records");
        }

        var cutter = new Cutter(EdgeList.Read(sample, file, needsTime: true), file);
        return cutter.Snapshots().Select(cut => (cut.Snapshot, (double?)cut.Share));
    }
}
