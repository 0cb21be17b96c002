using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports;

/// <summary>What one node did: its community, its measures over time, its alerts, and who its partners are and were.</summary>
internal static class NodePage
{
    /// <returns>False if nothing is known of the node.</returns>
    public static bool Write(Markup page, StreamDetail stream, string node, int number, PageContext context)
    {
        var alerts = stream.AlertsOfNode(node);
        var history = stream.Network?.NodeHistory(node, UnitSection.Onset(alerts));
        page.Add($"""<h1><bdi>{node}</bdi></h1><p class="when">A node of <b>{context.StreamLink(stream.View.Name)}</b>""");
        if (stream.CommunityOf(node) is { } community)
        {
            page.Add($""", in <b class="community">{context.CommunityLink(community.Id, community.Name)}</b> """);
            page.Add($"({Readable.Count(community.Size, "member")})");
        }
        else if (stream.Network?.Communities.Count > 0)
        {
            page.Add($", in none of its communities");
        }

        page.Add($".</p>");
        if (history is not null)
        {
            UnitSection.WriteSeries(page, history, context);
        }
        else if (stream.Network?.Times is [var first, ..] times)
        {
            page.Add($"""<p class="hint">It is in none of the kept snapshots, {context.Span(first, times[^1])}.</p>""");
        }

        UnitSection.WriteAlerts(page, alerts, context, ("node", node));
        if (history is not null)
        {
            var pager = new Pager(number, history.PartnerCount, UnitSection.PartnersListed);
            (string, Func<double, string>) measure =
                stream.Network!.Weighted ? ("mean weight", Quantity.Text) : ("share of snapshots", share => $"{100 * share:0}%");
            UnitSection.WritePartners(page, history, context, pager, measure, context.NodeLink);
            pager.Write(page, other => $"{context.ToNode(node)}&page={other}#partners");
        }

        return history is not null || alerts.Length > 0;
    }
}
