using MultiRdpg.Formats;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>The detector's options that name a file. Each file is read once, at the start.</summary>
internal static class DetectorFiles
{
    public static DetectorOptions ReadCalendar(SettingReader reader, string key, DetectorOptions options) => reader.Parsed(
        key,
        OptionText.Values(options, nameof(options.Calendar)).SingleOrDefault(""),
        options,
        text => options with { Calendar = Is(text, "off") ? null : OptionText.ShownAs(Calendar(text), text) });

    public static DetectorOptions ReadCommunities(SettingReader reader, string key, DetectorOptions options) => reader.Parsed(
        key,
        OptionText.Values(options, nameof(options.Communities)).Single(),
        options,
        text => options with
        {
            Communities = Is(text, "off") ? CommunityMode.Off : CommunityMode.Auto,
            CommunityTable = Is(text, "off") || Is(text, "auto") ? null : OptionText.ShownAs(CommunityFile.Read(text), text),
        });

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static EventCalendar Calendar(string path)
    {
        using var file = new InputFile(path, new(), TextWriter.Null, source: null, CancellationToken.None);
        using var text = new StreamReader(file.Bytes);
        try
        {
            return EventCalendar.Parse(text.ReadToEnd());
        }
        catch (FormatException mistake)
        {
            throw new UsageException($"{path}: {mistake.Message.TrimEnd('.')}; export the calendar as an .ics file", mistake);
        }
    }
}
