using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>One option of the detector, as a setting and as a flag.</summary>
/// <param name="Name">The property of <see cref="DetectorOptions"/>. The key and the flag are named after it.</param>
/// <param name="ValueName">What the help calls its value. Null for a switch.</param>
/// <param name="Help">What it does, without its default.</param>
/// <param name="Read">Takes a reader, the key and the options so far, and gives them with this one set.</param>
internal sealed record DetectorSetting(
    string Name, string? ValueName, string Help, Func<SettingReader, string, DetectorOptions, DetectorOptions> Read)
{
    /// <summary>Whether the flag may be repeated, and the setting is a list.</summary>
    public bool IsList { get; init; }

    public string Flag => $"--{OptionText.Name(Name)}";
}
