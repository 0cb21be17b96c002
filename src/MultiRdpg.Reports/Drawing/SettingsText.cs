namespace MultiRdpg.Reports.Drawing;

internal static class SettingsText
{
    /// <summary>A stream's settings, each of which stays on one line.</summary>
    public static Markup Of(IEnumerable<string> settings) =>
        Markup.Join(" ", settings.Select(setting => new Markup().Add($"""<code class="flag">{setting}</code>""")));
}
