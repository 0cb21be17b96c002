using MultiRdpg.Formats.Cutting;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Json;
using MultiRdpg.Formats.Matrices;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Files;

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
        string path, InputOptions options, TextWriter notes, CancellationToken cancellationToken = default)
    {
        using var file = new InputFile(path, options, notes, source: null, cancellationToken);
        var graphs = file.Kind switch
        {
            FileKind.Json => Records(file),
            FileKind.GraphML => SingleGraph(file, GraphML.Read(file)),
            FileKind.MatrixMarket => SingleGraph(file, new MatrixMarket(file).Read()),
            _ => Table(file),
        };
        return Array.ConvertAll(graphs, named => named with { Graph = options.Privacy.Admit(named.Graph, []) });
    }

    private static NamedGraph[] Records(InputFile file)
    {
        var records = RecordFile.Read(file, asStreams: false).ToArray();
        var manyStreams = records.DistinctBy(record => record.Stream).Count() > 1;
        return Array.ConvertAll(records, record => new NamedGraph(records.Length == 1 ? file.Name : Name(record), record.Graph));

        string Name(FileRecord record) => record.Time is { } time
            ? $"{file.Name} {(manyStreams ? record.Stream + " " : "")}{Readable.Time(time)}"
            : $"{file.Name}:{record.Line}";
    }

    private static NamedGraph[] Table(InputFile file)
    {
        var sample = TableFile.Sample(file)!;
        if (MatrixShape.Of(sample, file) is { } shape)
        {
            return SingleGraph(file, AdjacencyMatrix.Read(shape, sample.Separator, file));
        }

        var list = EdgeList.Read(sample, file, needsTime: file.Options is not { Every: null, From: null, To: null });
        return file.Options.Every is null
            ? [new(file.Name, list.AsOneGraph())]
            : [.. new Cutter(list, file).Snapshots().Select(cut => cut.Snapshot).Select(cut => new NamedGraph(
                $"{file.Name} {(list.Streams is null ? "" : cut.Stream + " ")}{Readable.Time(cut.Time)}", cut.Graph))];
    }

    private static NamedGraph[] SingleGraph(InputFile file, (Graph Graph, string Form) read)
    {
        var (graph, form) = read;
        file.ReportSkipped(anyRead: true);
        SimilarNames.Note(graph.Ids, "nodes", file);
        file.Note(
            $"{form}; {Readable.Count(graph.NodeCount, "node")}, {Readable.Count(graph.EdgeCount, "edge")}"
            + (file.Options is { Every: null, From: null, To: null }
                ? ""
                : "; it has no times, so --every, --from and --to do not apply"));
        return [new(file.Name, graph)];
    }
}
