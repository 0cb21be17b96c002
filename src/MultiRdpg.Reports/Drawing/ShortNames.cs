using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Drawing;

/// <summary>Labels for a picture, which has no room for long names. No two of them read the same.</summary>
internal static class ShortNames
{
    /// <param name="names">Distinct.</param>
    /// <param name="length">The most characters of a label.</param>
    public static string[] Of(IEnumerable<string> names, int length)
    {
        string[] whole = [.. names.Select(PlainText.Escape)];
        var labels = Array.ConvertAll(whole, name => HeadAndTail(name, length));
        foreach (var alike in Repeats(labels))
        {
            // These differ only in the middle, so show that.
            var common = alike.Min(index => whole[index].AsSpan().CommonPrefixLength(whole[alike[0]]));
            var start = Math.Max(0, common - (length / 3));
            alike.ForEach(index => labels[index] = PlainText.Shorten($"…{From(whole[index], start)}", length));
        }

        foreach (var (rank, index) in Repeats(labels).SelectMany(alike => alike).Index())
        {
            labels[index] = $"{PlainText.Shorten(labels[index], length - 3)} {rank + 1}";
        }

        return labels;
    }

    private static string HeadAndTail(string name, int length) =>
        name.Length <= length ? name : PlainText.Shorten(name, length / 2) + From(name, name.Length - length + (length / 2));

    private static string From(string name, int start) =>
        name[(start < name.Length && char.IsLowSurrogate(name[start]) ? start + 1 : start)..];

    private static List<List<int>> Repeats(string[] labels) =>
        [.. Enumerable.Range(0, labels.Length).GroupBy(index => labels[index]).Select(same => same.ToList())
            .Where(same => same.Count > 1)];
}
