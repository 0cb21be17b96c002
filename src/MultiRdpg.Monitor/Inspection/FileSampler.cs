using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>Reads a file of events as <c>replay</c> does, and samples its first rows.</summary>
internal static class FileSampler
{
    public static Sample Read(string path, InputOptions options, int maxRows, CancellationToken cancellationToken)
    {
        using var file = new InputFile([path], options, Console.Error, source: null, cancellationToken);
        var table = TableFile.Sample(file) ?? throw file.Fault(
            "this file holds whole graphs or snapshots, not events; give it to multirdpg replay as it is");
        var list = EdgeList.Read(table, file, needsTime: true);
        var (edges, count) = (list.Edges, Math.Min(list.Edges.Count, maxRows));
        var ids = Enumerable.Range(0, edges.Nodes.Count).Select(node => edges.Nodes[node]).ToArray();
        var read = count < edges.Count ? $"the first {count:N0} of {edges.Count:N0} rows" : Readable.Count(count, "row");
        return new(
            $"Read {read} of {file.Name}.",
            [.. list.Table.Columns.Where(column => column.Values.Length > 0)
                .Select(column => (column.Name.Length > 0 ? column.Name : $"{column.Index + 1}", column.Values[0]))])
        {
            Chosen = FieldGuess.Of(list.Roles),
            Edges =
            [
                .. from row in Enumerable.Range(0, count)
                   where list.Range.Contains(list.Times!.Ticks[row])
                   select new SampledEdge(
                       0, list.Times!.Ticks[row], list.Streams?[row] ?? file.StreamName, ids[Arc.Source(edges.Arcs[row])],
                       ids[Arc.Target(edges.Arcs[row])], edges.WeightOf(row)),
            ],
        };
    }
}
