using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports;

/// <summary>
/// What one community did: its measures over time, its alerts, the communities that it talks to, and its members.
/// </summary>
internal static class CommunityPage
{
    private const int MembersListed = 200;

    /// <returns>False if nothing is known of the community.</returns>
    public static bool Write(Markup page, StreamDetail stream, string key, int number, PageContext context)
    {
        var known = stream.Community(key);
        var community = known ?? new(key, 0, []);
        var alerts = stream.AlertsOfCommunity(community);
        page.Add($"<h1><bdi>{community.Name}</bdi></h1>");
        page.Add($"""<p class="when">A community of <b>{context.StreamLink(stream.View.Name)}</b>""");
        page.Add($"{(known is null ? "" : $", with {Readable.Count(community.Size, "member")}")}.</p>");

        var network = stream.Network;
        var history = network?.CommunityHistory(community, UnitSection.Onset(alerts));
        if (history is not null)
        {
            page.Add($"""<p class="facts">{(network!.CommunitiesAreLearnt ? "It was learnt from who talks to whom. " : "")}""");
            page.Add($"All snapshots are counted by its present members.</p>");
            UnitSection.WriteSeries(page, history, context);
        }
        else if (network is not null)
        {
            var address = context.Root + PageContext.Query(("stream", context.Stream), ("find", ""));
            page.Add($"""<p class="hint">It is not one of the stream's <a href="{address}">present communities</a>.</p>""");
        }

        UnitSection.WriteAlerts(page, alerts, context, ("community", community.Id ?? community.Name));
        if (history is not null)
        {
            UnitSection.WritePartners(
                page, history, context, new(1, history.PartnerCount, UnitSection.PartnersListed),
                (network!.Weighted ? "mean weight" : "mean edges in a snapshot", Quantity.Text),
                id => network.Community(id) is { } other
                    ? context.CommunityLink(id, other.Name)
                    : Markup.Link(null, "in no community"));
        }

        WriteMembers(page, community, number, context);
        return known is not null || alerts.Length > 0;
    }

    private static void WriteMembers(Markup page, Community community, int number, PageContext context)
    {
        if (community.Members.Count == 0)
        {
            return;
        }

        var pager = new Pager(number, community.Members.Count, MembersListed);
        page.Add($"""<p class="facts part" id="members"><b>Members</b>, the busiest first""");
        page.Add(
            $"{(community.Members.Count < community.Size ? $". Only {community.Members.Count:N0} are known here" : "")}.</p>");
        page.Add($"""<ul class="nodes members">""");
        foreach (var member in pager.Of(community.Members))
        {
            page.Add($"<li>{context.NodeLink(member)}</li>");
        }

        page.Add($"</ul>");
        pager.Write(page, other => $"{context.ToCommunity(community.Id ?? community.Name)}&page={other}#members");
    }
}
