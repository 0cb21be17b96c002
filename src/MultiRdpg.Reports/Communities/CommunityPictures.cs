using MultiRdpg.Reports.Drawing;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Reports.Communities;

/// <summary>A map and a matrix of a stream's communities: as they are, or before beside after an alert.</summary>
internal static class CommunityPictures
{
    public const int MostShown = 8;

    public static void WriteCurrent(Markup page, KeptNetwork network, PageContext context)
    {
        if (network.Flows(MostShown) is not var (communities, flows, period))
        {
            return;
        }

        var grid = new FlowGrid([.. communities.Select(each => (each.Id, each.Name, each.Size))], flows, network.Directed);
        var (count, source) = (network.Communities.Count, network.CommunitiesAreLearnt ? "learnt" : "given");
        var all = context.Live ? context.Root + PageContext.Query(("stream", context.Stream), ("find", "")) : null;
        page.Add($"""<section class="communities part"><p class="facts"><b>Communities.</b> """);
        page.Add($"{(count > MostShown ? $"The {MostShown} largest of " : "")}{Markup.Link(all, $"{count:N0} {source}")}. ");
        page.Add($"A disc has the number of members. Lines and cells are the mean edges in a snapshot, ");
        page.Add($"""{context.Span(period.From, period.To)}.</p><div class="explanation">""");
        FlowMap.Write(page, grid, context);
        FlowMatrix.Write(page, grid, context, grid.Largest);
        page.Add($"</div></section>");
    }

    public static void WriteComparison(Markup page, Alert alert, PageContext context)
    {
        if (alert.Evidence is not { Flows: { Names.Count: > 0 } flows, Directed: var directed })
        {
            return;
        }

        // The alert's own come first and have their ids. Any other is found by its name.
        (string?, string, int)[] communities =
        [
            .. flows.Names.Zip(flows.Sizes, (name, size) =>
                (alert.Communities.FirstOrDefault(own => own.Name == name) is { } own ? own.Id : name, name, size)),
        ];
        FlowGrid before = new(communities, flows.Before, directed), after = new(communities, flows.After, directed);
        page.Add($"""<p class="key part"><b>Mean edges in a snapshot</b><span><i class="moved"></i>doubled or halved</span>""");
        page.Add($"""<span>A disc has the number of members.</span></p><div class="explanation comparison">""");
        WriteSide("Before", alert.Before, before, after);
        WriteSide("After", alert.After, after, before);
        page.Add($"</div>");

        void WriteSide(string title, ComparedPeriod? period, FlowGrid grid, FlowGrid other)
        {
            var span = period is null ? "" : $": {context.Span(period.From, period.To)}";
            page.Add($"<figure><figcaption><b>{title}</b>{span}</figcaption>");
            FlowMap.Write(page, grid, context, other);
            FlowMatrix.Write(page, grid, context, Math.Max(before.Largest, after.Largest), other);
            page.Add($"</figure>");
        }
    }
}
