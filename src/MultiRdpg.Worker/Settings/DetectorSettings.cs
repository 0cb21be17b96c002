using System.Globalization;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>The section that holds <see cref="DetectorOptions"/>.</summary>
internal static class DetectorSettings
{
    public const string Section = "Detector";

    /// <summary>Each row gives an option its flag, its key in <c>Detector</c> and <c>Streams</c>, and its parsing.</summary>
    public static IReadOnlyList<DetectorSetting> All { get; } =
    [
        new(nameof(DetectorOptions.Weighted), null,
            "Watch the edges' weights. Repeats add up, and an edge without a weight counts 1.",
            (reader, key, options) => options with { Weighted = reader.Switch(key, options.Weighted) }),
        new(nameof(DetectorOptions.Directed), null, "Watch who sends and who receives.",
            (reader, key, options) => options with { Directed = reader.Switch(key, options.Directed) }),
        new(nameof(DetectorOptions.NewEdges), null, "Report one new pair that lasts, in a network where that is rare.",
            (reader, key, options) => options with { NewEdges = reader.Switch(key, options.NewEdges) }),
        new(nameof(DetectorOptions.Ignore), "PATTERN", "Remove these nodes before anything is counted; * stands for any text.",
            (reader, key, options) => options with { Ignore = reader.List(key, options.Ignore) }) { IsList = true },
        new(nameof(DetectorOptions.Mute), "SIGNAL=PATTERN",
            "A signal raises nothing for these nodes, which still count, as in degree=bot-*.",
            (reader, key, options) => options with { Mute = reader.List(key, options.Mute) }) { IsList = true },
        new(nameof(DetectorOptions.Communities), "auto|off|FILE",
            "Learn the communities, watch none, or read a table whose first two columns are node and community.",
            DetectorFiles.ReadCommunities),
        new(nameof(DetectorOptions.Calendar), "FILE.ics",
            "Its events, also recurring ones, are expected: they raise nothing, and do not become the baseline.",
            DetectorFiles.ReadCalendar),
        new(nameof(DetectorOptions.MajorEvery), "30d|N",
            "Ordinary ups and downs are major about once in this time, or in N snapshots; auto is the longer of 1d and 300.",
            (reader, key, options) => options with
            {
                MajorEvery = reader.Parsed(
                    key, OptionText.Values(options, nameof(options.MajorEvery))[0], options.MajorEvery, ParseSpacing),
            }),
        new(nameof(DetectorOptions.Window), "K", "How many snapshots of each stream are kept and compared.",
            (reader, key, options) => options with { Window = Whole(reader, key, options.Window) }),
        new(nameof(DetectorOptions.FalseAlarmEvery), "N",
            "A stream that does not change alerts at most about once in N snapshots.",
            (reader, key, options) => options with { FalseAlarmEvery = Whole(reader, key, options.FalseAlarmEvery) }),
        new(nameof(DetectorOptions.MinEffect), "X", "Smaller changes, relative to the network before, do not alert.",
            (reader, key, options) => options with { MinEffect = reader.Number(key, options.MinEffect) }),
        new(nameof(DetectorOptions.Period), "P", "The stream's cycle in snapshots, such as 7 for days of the week.",
            (reader, key, options) => options with { Period = Whole(reader, key, options.Period) }),
        new(nameof(DetectorOptions.Permutations), "auto|B",
            "Shuffles for the homogeneity test; auto makes up to 99, fewer on large graphs, and 0 turns it off.",
            (reader, key, options) =>
                options with { Permutations = reader.CountOrAuto(key, 0, 1_000_000, options.Permutations) }),
        new(nameof(DetectorOptions.AlertOn), "change|homogeneity", "The test that decides alerts.",
            (reader, key, options) => options with { AlertOn = reader.Choice(key, options.AlertOn) }),
        new(nameof(DetectorOptions.Level), "X", "With --alert-on homogeneity, alert at this p-value or below.",
            (reader, key, options) => options with { Level = reader.Number(key, options.Level) }),
        new(nameof(DetectorOptions.Dimension), "auto|N", "The model's dimension; auto chooses it from the spectrum.",
            (reader, key, options) =>
                options with { Dimension = reader.CountOrAuto(key, 1, DetectorOptions.LargestDimension, options.Dimension) }),
        new(nameof(DetectorOptions.Exact), null, "Use dense eigendecompositions, which only suit small graphs.",
            (reader, key, options) => options with { Exact = reader.Switch(key, options.Exact) }),
        new(nameof(DetectorOptions.Seed), "N", "Fixes every random choice.",
            (reader, key, options) => options with { Seed = reader.Whole(key, options.Seed) }),
    ];

    public static DetectorOptions Read(SettingReader reader) => Read(reader, Section, new() { Zone = Deployment.Zone(reader) });

    public static DetectorOptions Read(SettingReader reader, string section, DetectorOptions defaults)
    {
        var options = All.Aggregate(defaults, (read, setting) => setting.Read(reader, $"{section}:{setting.Name}", read));
        foreach (var (name, problem) in options.Mistakes().Except(defaults.Mistakes()))
        {
            reader.Refuse($"{section}:{name}", problem);
        }

        return options;
    }

    public static string Key(string property) => $"{Section}:{property}";

    private static Spacing? ParseSpacing(string text)
    {
        try
        {
            return text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null
                : int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? Spacing.OfSnapshots(count)
                : Spacing.Of(Interval.Parse(text) is { IsBare: false } interval ? interval.Length : TimeSpan.Zero);
        }
        catch (UsageException mistake)
        {
            throw new UsageException(
                $"{Excerpt.Of(text)} is not auto, a length of time such as 12h or 30d, or a number of snapshots", mistake);
        }
    }

    // The options know their own ranges.
    private static int Whole(SettingReader reader, string key, int fallback) =>
        (int)Math.Clamp(reader.Whole(key, fallback), int.MinValue, int.MaxValue);
}
