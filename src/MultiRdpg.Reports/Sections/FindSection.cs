using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Sections;

/// <summary>The form that finds streams, nodes and communities, and the nodes and communities that it found.</summary>
internal static class FindSection
{
    private const int Listed = 100;

    /// <summary>On a stream's pages it searches that stream.</summary>
    public static void WriteForm(Markup page, string text, PageContext context)
    {
        var what = context.Stream is null ? "Stream, node or community" : "Node or community";
        page.Add($"""<form action="{context.Root}./" role="search">""");
        if (context.Stream is { } stream)
        {
            page.Add($"""<input type="hidden" name="stream" value="{stream}">""");
        }

        page.Add($"""<input name="find" value="{(context.HidesInput ? "" : text)}" aria-label="{what}" """);
        page.Add($"""placeholder="{what}"> <button>Find</button></form>""");
    }

    /// <param name="page">Where to write it.</param>
    /// <param name="search">The search.</param>
    /// <param name="text">What was asked for.</param>
    /// <param name="number">The page of the list.</param>
    /// <param name="context">Where links lead.</param>
    public static void WriteNames(Markup page, NameSearch search, string text, int number, PageContext context)
    {
        var (communities, nodes) = (search.Communities().Count(), search.Nodes().Count());
        var pager = new Pager(number, communities + nodes, Listed);
        page.Add($"""<p class="facts found">{communities:N0} {(communities == 1 ? "community" : "communities")} and """);
        page.Add($"""{Readable.Count(nodes, "node")} found.</p><ul class="nodes">""");
        foreach (var (stream, id, community) in pager.Of(search.Communities().Concat(search.Nodes())))
        {
            var own = context.In(stream, null);
            var link = community is null ? own.NodeLink(id) : own.CommunityLink(id, community.Name);
            var size = community is null ? "" : $"{Readable.Count(community.Size, "member")} ";
            var where = context.Stream is null ? $"in {stream}" : "";
            page.Add($"""<li><b class="name">{link}</b> <span class="in">{size}{where}</span></li>""");
        }

        page.Add($"</ul>");
        pager.Write(page, other => PageContext.Query(("stream", context.Stream), ("find", text), ("names", other)));
    }
}
