using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Files;

/// <summary>A table whose first two columns are a node and its community.</summary>
internal static partial class CommunityFile
{
    private const int LongestName = 200;

    /// <summary>Each node's community, by its id.</summary>
    /// <exception cref="UsageException">It names the first bad line.</exception>
    public static Dictionary<string, string> Read(string path)
    {
        using var file = new InputFile(path, new(), TextWriter.Null, source: null, CancellationToken.None);
        if (file.Kind is not (FileKind.Table or FileKind.Parquet))
        {
            throw file.Fault("this is no table; write a node and its community on each line, as in ann,sales");
        }

        var sample = TableFile.Sample(file)!;
        var rows = sample.AllRows ?? new RowReader(file, sample.Separator);
        var communities = new Dictionary<string, string>(StringComparer.Ordinal);
        var names = new Dictionary<string, string>(StringComparer.Ordinal);
        var header = sample.Fields is null && IsHeader(sample.Rows) ? sample.Rows[0] : null;
        while (rows.NextFrom(0))
        {
            var (node, name) = (rows[0].ToString(), rows[1].ToString());
            if ((rows is RowReader line && !sample.IsRow(line)) || (node, name) == (header?[0], header?[1]))
            {
                continue;
            }

            if (ProblemWith(node, name, communities) is { } problem)
            {
                throw file.Fault(rows.Line, rows.Fault ?? problem);
            }

            communities[node] = names.TryAdd(name, name) ? name : names[name];
        }

        return communities.Count > 0 ? communities : throw file.Fault("there is only a header; add a row such as ann,sales");
    }

    private static string? ProblemWith(string node, string name, Dictionary<string, string> earlier) =>
        node == "" ? "the node is missing; give it in the first column"
        : name == "" ? $"{Excerpt.Of(node)} has no community; give it in the second column, or leave the row out"
        : name.Length > LongestName ? $"a community's name has at most {LongestName} characters; shorten it"
        : earlier.GetValueOrDefault(node, name) is var other && other != name
            ? $"{Excerpt.Of(node)} is in {Excerpt.Of(name)} here and in {Excerpt.Of(other)} above; give each node one community"
        : null;

    // A header that is taken for a row does no harm, since no edge has its node. So only a plain one is left out.
    private static bool IsHeader(SampleRow[] rows) =>
        NodeHeading().IsMatch(rows[0][0]) && rows.All(row => row[1] != rows[0][1] || row[0] == rows[0][0]);

    [GeneratedRegex(
        "^((node|vertex|user|person|member|employee|account|e-?mail)[ _-]?)?(id|name|address)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NodeHeading();
}
