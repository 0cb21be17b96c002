using System.Text.RegularExpressions;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Input;

/// <summary>Picks the data from a folder or an archive, which also holds pictures, checksums and notes.</summary>
internal static partial class DataFiles
{
    /// <summary>
    /// The files of the kind that has the most bytes. Deeper ones come first, since an export has its lists of users and
    /// channels at the top, and then they go by name, with part-2 before part-10.
    /// </summary>
    public static IEnumerable<T> Choose<T>(List<T> all, Func<T, (string Path, long Bytes)> describe, string name, InputFile file)
    {
        var shown = all.Select(entry => (Entry: entry, describe(entry).Path, describe(entry).Bytes))
            .Where(entry => entry.Bytes > 0 && !IsHidden(entry.Path)).ToList();
        var chosen = shown.Count == 1 ? shown
            : shown.GroupBy(entry => KindOf(entry.Path)).Where(kind => kind.Key is not null)
                .OrderBy(kind => kind.Key, StringComparer.Ordinal).MaxBy(kind => kind.Sum(entry => entry.Bytes))?.ToList() ?? [];
        Report(chosen.Count > 0, [.. shown.Except(chosen).Select(entry => entry.Path).Order(StringComparer.Ordinal)], name, file);
        return chosen.OrderByDescending(entry => entry.Path.Count(letter => letter is '/' or '\\'))
            .ThenBy(entry => Digits().Replace(entry.Path, number => number.Value.PadLeft(20, '0')), StringComparer.Ordinal)
            .Select(entry => entry.Entry);
    }

    /// <summary>Whether it is like Spark's _SUCCESS and .crc files, or lies in a folder like __MACOSX or _temporary.</summary>
    public static bool IsHidden(string path) => path.Split('/', '\\').Any(name =>
        name is ['.', not '.', ..] or "__MACOSX" or "_temporary" or "_delta_log" or "_spark_metadata" or "_SUCCESS" or "_metadata"
            or "_common_metadata" || name.StartsWith("_committed_", StringComparison.Ordinal)
        || name.StartsWith("_started_", StringComparison.Ordinal));

    /// <summary>What a name says of its file. Empty if it says nothing, as in a Maildir, and null if it is not data.</summary>
    public static string? KindOf(string path)
    {
        var name = PackedOrRotated().Replace(Path.GetFileName(path).ToLowerInvariant(), "");
        return Path.GetExtension(name) switch
        {
            _ when Path.GetFileNameWithoutExtension(name) is "readme" or "license" or "licence" => null,
            ".json" or ".jsonl" or ".ndjson" => ".json",
            ".mbox" or ".mbx" or ".eml" => ".mbox",
            (".csv" or ".tsv" or ".txt" or ".log" or ".dat" or ".edges" or ".parquet" or ".graphml" or ".mtx") and var known =>
                known,
            var other => Ending().IsMatch(other) ? null : "",
        };
    }

    public static void Report(bool anyRead, List<string> others, string name, InputFile file)
    {
        if (!anyRead)
        {
            throw new UsageException($"{name}: " + (others is [var first, ..]
                ? "no file in it has the name of data, such as .json, .csv, .mbox or .parquet; name one, "
                    + $"such as {Excerpt.Of(first)}."
                : "there are no files in it; check the path."));
        }

        if (others.Count > 0)
        {
            file.Note($"left out {Readable.Count(others.Count, "file")} of other kinds, such as {Excerpt.Of(others[0])}");
        }
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"([.-][0-9-]+)?(\.(gz|bz2|zst|zstd))?\z")]
    private static partial Regex PackedOrRotated();

    [GeneratedRegex(@"^\.[a-z][a-z0-9]{0,5}\z")]
    private static partial Regex Ending();
}
