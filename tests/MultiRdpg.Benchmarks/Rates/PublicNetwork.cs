using MultiRdpg.Formats;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Benchmarks.Rates;

/// <summary>A public data set, and how it is cut. docs/internals/development.md says where each comes from.</summary>
internal sealed record PublicNetwork(
    string Name, string File, string Every, int Period, string? From = null, string? Columns = null)
{
    private const string Konect = "source=1,target=2,time=4,weight=none";

    public static PublicNetwork Enron { get; } = new("Enron's e-mail, by week", "enron.csv", "7d", 1, "2000-01-03");

    public static PublicNetwork Mit { get; } = new("MIT proximity, by day", "mit_reality.csv", "1d", 7);

    public static PublicNetwork Students { get; } = new("Students' messages, by day", "CollegeMsg.txt", "1d", 1);

    /// <summary>The detector was tuned on the first four.</summary>
    public static PublicNetwork[] Social { get; } =
    [
        Enron,
        new("A factory's e-mail, by day", "manufacturing.konect", "1d", 7),
        Mit,
        Students,
        new("Bitcoin OTC ratings, by week", "out.soc-sign-bitcoinotc", "7d", 1, Columns: Konect),
        new("An institute's e-mail, by week", "out.email-Eu-core-temporal-Dept3", "7d", 1, Columns: "source=1,target=2,time=3"),
        new("Bitcoin Alpha ratings, by week", "out.soc-sign-bitcoinalpha", "7d", 1, Columns: Konect),
    ];

    /// <summary>Null, with a note, if the folder does not have it.</summary>
    public Snapshot[]? Read(DirectoryInfo? data)
    {
        if (data is null || !System.IO.File.Exists(Path.Combine(data.FullName, File)))
        {
            Console.WriteLine($"{File} is left out: pass --data with a folder that has it.");
            return null;
        }

        var columns = Columns is null ? null : ColumnChoice.Parse(Columns);
        return [.. SnapshotFile.Read(
            Path.Combine(data.FullName, File), new() { Every = Interval.Parse(Every), From = From, Columns = columns },
            TextWriter.Null)];
    }

    public DetectorOptions Options(bool weighted, bool directed) =>
        new() { Permutations = 0, Period = Period, Weighted = weighted, Directed = directed };
}
