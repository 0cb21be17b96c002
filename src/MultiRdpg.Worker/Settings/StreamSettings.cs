using System.Globalization;
using System.Text.Json.Nodes;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>One entry of <c>Streams</c>: the detector's options for the streams whose name matches.</summary>
/// <param name="Match">A name, in which <c>*</c> stands for any text.</param>
/// <param name="Options">Those of <c>Detector</c>, with the entry's own in their place.</param>
/// <param name="Patterns">Its ignored patterns with a <c>*</c>, if they must be matched before ids become pseudonyms.</param>
internal sealed record StreamSettings(string Match, DetectorOptions Options, IReadOnlyList<string> Patterns)
{
    public const string Section = "Streams";

    /// <summary>An entry from the options as the user gave them, with real ids.</summary>
    public static StreamSettings Of(
        string match, DetectorOptions given, PrivacyPolicy privacy, SettingReader reader, string section) => new(
        match,
        PrivacySettings.Apply(privacy, given, reader, section),
        privacy.Pseudonyms is null ? [] : [.. given.Ignore.Where(PrivacySettings.IsPattern)]);

    public static List<StreamSettings> Read(SettingReader reader, DetectorOptions inherited, PrivacyPolicy privacy)
    {
        if (reader.Text(Section, "", _ => null) is not ("" or "[]"))
        {
            reader.Refuse(
                Section,
                """is a list of objects, such as [{"Match": "mail-*", "Period": 7}] or MULTIRDPG_STREAMS__0__MATCH=mail-*""");
        }

        reader.Show(Section, new JsonObject());
        var entries = reader.IndicesIn(Section).Select(index => string.Create(CultureInfo.InvariantCulture, $"{Section}:{index}"))
            .Select(entry => Of(
                reader.Text(
                    $"{entry}:Match", "", match => match == "" ? "is missing; give a stream's name, with * for any text" : null),
                DetectorSettings.Read(
                    reader, entry, inherited with { Zone = Deployment.Zone(reader, $"{entry}:Zone", inherited.Zone) }),
                privacy, reader, entry))
            .ToList();
        reader.Show(Section, new JsonArray([.. reader.Shown[Section]!.AsObject().Select(entry => entry.Value!.DeepClone())]));
        return entries;
    }
}
