using System.Text.Json;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Json;

/// <summary>
/// Tells an export or a page of results, whose events are a list inside it, from an event that has a list of its own.
/// </summary>
internal static class WrappedRows
{
    private const int RecordsExamined = 20, RowsExamined = 200, MaxDepth = 5;

    /// <summary>The path of the list that holds the events, or null if the records are the events.</summary>
    public static string? Find(RecordSplitter splitter, ColumnChoice? columns)
    {
        var (records, bytes) = (new List<JsonElement>(), 0L);
        while (records.Count < RecordsExamined && bytes < TableSample.MaxBytes && splitter.Next(out var record, out _))
        {
            bytes += record.Length;
            records.AddRange(FieldPath.Parse(record, checksText: false) is { ValueKind: JsonValueKind.Object } found
                ? [found]
                : []);
        }

        try
        {
            var lists = records.SelectMany(record => RowsIn(record, "", MaxDepth)).GroupBy(row => row.Path, row => row.Row)
                .OrderByDescending(list => list.Count()).Select(list => (Path: list.Key, Rows: list.Take(RowsExamined).ToList()));
            return Choose(records, [.. lists], columns);
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair is a fault of its row, and is reported there.
            return null;
        }
    }

    private static string? Choose(List<JsonElement> records, (string Path, List<JsonElement> Rows)[] lists, ColumnChoice? columns)
    {
        string[] named = [.. new[] { columns?.Time, columns?.Source }.Select(role => ColumnChoice.Parts(role).FirstOrDefault())
            .OfType<string>().Where(name => !name.All(char.IsAsciiDigit) && !name.StartsWith('@'))];
        if (named.Length > 0)
        {
            // An event has one time. A path through a list to several sources may still be of one event.
            var spelledOut = lists.Where(list => named.All(name => name.StartsWith($"{list.Path}.", StringComparison.Ordinal)))
                .Select(list => list.Path).MaxBy(path => path.Length);
            return spelledOut is not null && (columns!.Time is not null || !records.Exists(HasTime)) ? spelledOut
                : HaveAll(records) ? null
                : Array.Find(lists, list => HaveAll(list.Rows)).Path;
        }

        var mayWrap = !records.Exists(HasBothEnds) && (records.Count == 1 || !records.Exists(HasTime));
        return Array.Find(lists, list => list.Rows.Exists(HasBothEnds)
            ? mayWrap || (list.Rows.Exists(HasTime) && !records.Exists(HasBothEnds))
            : mayWrap && list.Rows.Exists(HasTime)).Path;

        bool HaveAll(List<JsonElement> rows) => named.All(name => rows.Exists(row => FieldPath.Has(row, name)));
    }

    private static IEnumerable<(string Path, JsonElement Row)> RowsIn(JsonElement value, string prefix, int depth) =>
        from field in depth > 0 ? value.EnumerateObject() : Enumerable.Empty<JsonProperty>()
        let isList = field.Value.ValueKind == JsonValueKind.Array
        from item in isList ? Items(field.Value) : [field.Value]
        where item.ValueKind == JsonValueKind.Object
        from row in RowsIn(item, $"{prefix}{field.Name}.", depth - 1).Concat(isList ? [(prefix + field.Name, item)] : [])
        select row;

    private static IEnumerable<JsonElement> Items(JsonElement list) =>
        list.EnumerateArray().SelectMany(item => item.ValueKind == JsonValueKind.Array ? Items(item) : [item]);

    // The values that an object has once, and so not those inside its lists of objects.
    private static IEnumerable<(string Name, JsonElement Value)> OwnFields(JsonElement row) => row.EnumerateObject().SelectMany(
        field => field.Value.ValueKind == JsonValueKind.Object
            ? OwnFields(field.Value).Prepend((field.Name, field.Value))
            : [(field.Name, field.Value)]);

    private static bool HasTime(JsonElement row) => OwnFields(row).Any(field =>
        field.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number && field.Value.ToString() is var text
        && (ColumnNames.TimeRank(field.Name) > 0 || ColumnNames.IsStart(field.Name)
            ? text is [>= '0' and <= '9', ..] || Column.LooksLikeTime(text)
            : Column.LooksLikeTime(text) && !Column.LooksLikeTimeNumber(text)));

    private static bool HasBothEnds(JsonElement row) => ColumnNames.NameBothEnds([.. OwnFields(row)
        .Where(field => field.Value.ValueKind != JsonValueKind.String || !Column.LooksLikeTime(field.Value.ToString())
            || Column.LooksLikeTimeNumber(field.Value.ToString()))
        .Select(field => field.Name)]);
}
