using MultiRdpg.Formats.Cutting;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>Reads files of events as <c>replay</c> does, and samples their first rows.</summary>
internal static class FileSampler
{
    public static Sample Read(string[] paths, InputOptions options, int maxRows, CancellationToken cancellationToken)
    {
        using var file = new InputFile(paths, options, Console.Error, source: null, cancellationToken);
        var table = TableFile.Sample(file) ?? throw file.Fault(
            "this file holds whole graphs or snapshots, not events; give it to multirdpg replay as it is");
        var list = EdgeList.Read(table, file, needsTime: true);
        list.Extent();
        var (edges, count) = (list.Edges, Math.Min(list.Edges.Count, maxRows));
        var ids = Enumerable.Range(0, edges.Nodes.Count).Select(node => edges.Nodes[node]).ToArray();
        var read = count < edges.Count ? $"the first {count:N0} of {edges.Count:N0} rows" : Readable.Count(count, "row");
        return new(
            $"Read {read} of {file.Name}.",
            [.. list.Table.Columns.Where(column => column.Values.Length > 0)
                .Select(column => (FieldGuess.NameOf(column), column.Values[0]))])
        {
            Columns = RolesOf(list),
            Cut = CutterOf(list, file),
            IsWhole = count == edges.Count && !list.Times!.Form.IsCounter,
            Edges =
            [
                .. from row in Enumerable.Range(0, count)
                   where list.Range.Contains(list.Times!.Ticks[row])
                   select new SampledEdge(
                       0, list.Times!.Ticks[row], list.Streams?[row] ?? file.StreamName, ids[Arc.Source(edges.Arcs[row])],
                       ids[Arc.Target(edges.Arcs[row])], edges.HasWeights ? edges.WeightOf(row) : 1),
            ],
        };
    }

    public static CutSample CutterOf(EdgeList list, InputFile file)
    {
        var given = list.Range;
        return (every, range, notes) =>
        {
            (file.Notes, file.Options) = (notes, file.Options with { Every = every });
            list.Range = new(given.From ?? range.From, given.To ?? range.To);
            return new Cutter(list, file).Snapshots().Select(cut => file.Options.Privacy.Admit(cut.Snapshot));
        };
    }

    // Naming both ends of JSON events turns other guesses off, so every role that was guessed is named.
    private static string RolesOf(EdgeList list)
    {
        var roles = list.Roles;
        (string Role, Column?[] Columns)[] more =
        [
            ("id", [roles.Id]), ("parent", [roles.Parent]), ("end", roles.End),
            ("action", [list.Ends is null ? null : roles.Action]),
        ];
        return string.Join(',', $"{FieldGuess.Of(roles)}".Split(',').Where(item => item != "target=").Concat(
            from role in more
            where role.Columns is [not null, ..]
            select $"{role.Role}={string.Join('+', role.Columns.Select(column => FieldGuess.NameOf(column!)))}"));
    }
}
