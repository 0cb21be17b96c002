using System.Text.Json;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Json;

/// <summary>
/// Takes the first events of a JSON file. Their fields, and those that the user names, are the table's columns.
/// </summary>
internal static class JsonSample
{
    public const string NotAnObject = "this is not a JSON object; write each event as one";
    public const string Broken = "the JSON is broken or cut off; mend it";

    private const int MaxFields = 1000;

    // An export may start with its list of users, and most of a stream may be of no interest.
    private const int MaxBytesSearched = 32 << 20;

    public static TableSample Take(InputFile file)
    {
        var events = new EventSplitter(file);
        var choice = file.Options.Columns;
        var (sample, isWhole) = events.LookAhead(() => FirstEvents(events, file));
        var columns = sample.SelectMany(row => FieldPath.Leaves(row.Event)).Select(leaf => leaf.Path).Distinct().Take(MaxFields)
            .Select(path => (Name: path, Path: path)).ToList();
        foreach (var (name, mayBeRare) in Named(file.Options, isWhole))
        {
            var path = events.WithinRow(name);
            if (!columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                && (mayBeRare || sample.Exists(row => FieldPath.Has(row.Event, path))))
            {
                columns.Add((name, path));
            }
        }

        // The worker infers nothing, and takes "weight" from whichever events have it. Given its fields, a replay must agree.
        var isExplicit = choice is { Source: not null } and ({ Target: not null } or { Parent: not null });
        columns.AddRange(isExplicit && !columns.Contains(("weight", "weight")) ? [("weight", "weight")] : []);
        var rows = sample.Select(row => Row(row.Line, row.Event, columns.Select(column => column.Path)));
        var all = new JsonRows(events, [.. columns.Select(column => column.Path)]);
        return TableSample.OfFields([.. columns.Select(column => column.Name)], [.. rows], all) with
        {
            IsExplicit = isExplicit,
            IsWhole = isWhole,
        };
    }

    private static (List<(long Line, JsonElement Event)> Events, bool IsWhole) FirstEvents(EventSplitter events, InputFile file)
    {
        List<(long, JsonElement)> useful = [], others = [];
        (long Line, string Cause)? firstFault = null;
        var sources = ColumnChoice.WholeAndParts(file.Options.Columns?.Source).Select(events.WithinRow).ToArray();
        var (bytes, keptBytes, more) = (0L, 0L, true);
        while (useful.Count < TableSample.MaxRows && keptBytes < TableSample.MaxBytes && bytes < MaxBytesSearched
            && (more = events.Next(out var record, out var line)))
        {
            bytes += record.Length;
            if (FieldPath.Parse(record) is not { ValueKind: JsonValueKind.Object } found)
            {
                firstFault ??= (line, FieldPath.Parse(record) is null ? Broken : NotAnObject);
            }
            else if ((sources.Length == 0 || sources.Any(source => FieldPath.Has(found, source)))
                && file.Options.Rules.Where.All(rule => rule.Holds(FieldPath.Select(found, events.WithinRow(rule.Field)))))
            {
                useful.Add((line, found));
                keptBytes += record.Length;
            }
            else if (others.Count < TableSample.MaxRows && bytes < TableSample.MaxBytes + record.Length)
            {
                others.Add((line, found));
            }
        }

        return useful.Count + others.Count > 0 ? (useful.Count > 0 ? useful : others, !more)
            : throw (firstFault is var (at, cause)
                ? file.Fault(at, cause)
                : file.Fault("there are no events; check the program that wrote it"));
    }

    // Most roles are needed in the sample. A reply, a Bcc or a bot's message may first come much later, or never.
    private static IEnumerable<(string Name, bool MayBeRare)> Named(InputOptions options, bool isWhole)
    {
        var choice = options.Columns ?? new();
        string?[] rare = [choice.Target, choice.Parent, choice.SourceCommunity, choice.TargetCommunity];
        var joined = rare.Select(ColumnChoice.Parts).Where(parts => parts.Length > 1 || !isWhole).SelectMany(parts => parts)
            .Concat(options.Rules.Where.Select(rule => rule.Field)).ToHashSet();
        return options.ColumnNames.Select(name => (name, joined.Contains(name)));
    }

    // Inference goes by a list's first value.
    private static SampleRow Row(long line, JsonElement found, IEnumerable<string> paths)
    {
        var leaves = FieldPath.Leaves(found)
            .Where(leaf => leaf.Value.ValueKind is not (JsonValueKind.Null or JsonValueKind.Array))
            .DistinctBy(leaf => leaf.Path).ToDictionary();
        string[] cells =
        [
            .. from path in paths
               let items = leaves.TryGetValue(path, out var leaf) ? FieldPath.Select(leaf, "") : FieldPath.Select(found, path)
               select items.Find(item => item.Text.Length > 0).Text?.Trim() ?? "",
        ];
        return new(line, cells, cells.Length);
    }
}
