using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.Sections;

/// <summary>The findings that raised nothing, each with its reason: the answer to "why was I not told?".</summary>
internal static class FindingList
{
    public static void Write(Markup page, PastFinding[] findings, PageContext context)
    {
        if (findings.Length == 0)
        {
            return;
        }

        page.Add($"""<details class="findings"><summary>Findings that raised nothing: the last {findings.Length}</summary>""");
        page.Add($"""<ol class="brief">""");
        foreach (var (time, finding) in context.Live ? findings.Reverse() : findings)
        {
            page.Add($"""<li><span class="date">{context.Time(time)}</span><span>The signal "{finding.Signal}" """);
            if (finding.Nodes.Count > 0)
            {
                page.Add($"at {Markup.Join(", ", finding.Nodes.Select(context.NodeLink))} ");
            }

            page.Add($"""raised nothing: {Reason(finding, context)}.</span>""");
            page.Add($"""<span class="badges"><span class="status score">score {finding.Score}</span></span></li>""");
        }

        page.Add($"</ol></details>");
    }

    private static Markup Reason(SuppressedFinding finding, PageContext context) => finding switch
    {
        { Reason: SuppressionReason.KnownIncident, Detail: { } id } =>
            new Markup().Add($"it is part of {context.AlertLink(id, "a known incident")}"),
        { Reason: SuppressionReason.Calendar, Detail: { } title } => new Markup().Add($"the calendar has <bdi>{title}</bdi>"),
        _ => Markup.Link(null, finding.Reason switch
        {
            SuppressionReason.KnownIncident => "it is part of a known incident",
            SuppressionReason.Calendar => "the calendar expects it",
            SuppressionReason.Cycle => "the same happened at this time in the last cycles",
            SuppressionReason.TooSmall => "it is smaller than --min-effect",
            SuppressionReason.Muted => "it is muted",
            SuppressionReason.Warming => "the stream was still warming up",
            _ => "another alert went first",
        }),
    };
}
