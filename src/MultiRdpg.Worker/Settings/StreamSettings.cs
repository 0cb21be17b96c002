using System.Globalization;
using System.Text.Json.Nodes;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>One entry of <c>Streams</c>: the detector's options for the streams whose name matches.</summary>
/// <param name="Match">A name, in which <c>*</c> stands for any text.</param>
/// <param name="Options">Those of <c>Detector</c>, with the entry's own in their place.</param>
internal sealed record StreamSettings(string Match, DetectorOptions Options)
{
    public const string Section = "Streams";

    public static List<StreamSettings> Read(SettingReader reader, DetectorOptions inherited)
    {
        if (reader.Text(Section, "", _ => null) is not ("" or "[]"))
        {
            reader.Refuse(
                Section,
                """is a list of objects, such as [{"Match": "mail-*", "Period": 7}] or MULTIRDPG_STREAMS__0__MATCH=mail-*""");
        }

        reader.Show(Section, new JsonObject());
        var entries = reader.IndicesIn(Section).Select(index => string.Create(CultureInfo.InvariantCulture, $"{Section}:{index}"))
            .Select(entry => new StreamSettings(
                reader.Text(
                    $"{entry}:Match", "", match => match == "" ? "is missing; give a stream's name, with * for any text" : null),
                DetectorSettings.Read(
                    reader, entry, inherited with { Zone = Deployment.Zone(reader, $"{entry}:Zone", inherited.Zone) })))
            .ToList();
        reader.Show(Section, new JsonArray([.. reader.Shown[Section]!.AsObject().Select(entry => entry.Value!.DeepClone())]));
        return entries;
    }
}
