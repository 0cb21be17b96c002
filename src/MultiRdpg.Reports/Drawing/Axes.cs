namespace MultiRdpg.Reports.Drawing;

/// <summary>The axes of a chart. Places across are percentages and text is in pixels, so a chart fits any screen.</summary>
internal static class Axes
{
    /// <summary>The grid lines and their labels, inside an svg element of this height.</summary>
    public static void WriteValues(Markup page, Scale scale, int height)
    {
        foreach (var tick in scale.Ticks)
        {
            var y = height * (1 - scale.Share(tick.Value));
            page.Add($"""<line class="grid" x2="100%" y1="{y}" y2="{y}"/>""");
            page.Add($"""<text class="value" x="-6" y="{y + 4}">{tick.Label}</text>""");
        }
    }

    /// <summary>An svg element of its own. A narrow screen shows five of its labels at most.</summary>
    public static void WriteTime(Markup page, Scale time)
    {
        page.Add($"""<svg class="time" height="34">""");
        var keepEvery = (time.Ticks.Count + 4) / 5;
        foreach (var (index, tick) in time.Ticks.Index())
        {
            var x = 100 * time.Share(tick.Value);
            page.Add($"""<line x1="{x}%" x2="{x}%" y2="5"/><g class="{(index % keepEvery == 0 ? "tick" : "tick wide")}">""");
            foreach (var (line, text) in tick.Label.Split('\n').Index())
            {
                page.Add($"""<text x="{x}%" y="{17 + (13 * line)}">{text}</text>""");
            }

            page.Add($"</g>");
        }

        page.Add($"</svg>");
    }

    /// <summary>A time's place across a chart, in percent. Times outside the axis are at its ends.</summary>
    public static double X(this Scale axis, DateTimeOffset time) => 100 * Math.Clamp(axis.Share(time.UtcTicks), 0, 1);
}
