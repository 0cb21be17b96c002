using MultiRdpg.Reports.Drawing;

namespace MultiRdpg.Reports.Communities;

/// <summary>The flows as a table whose cells are darker where more flows. Its columns are numbered as its rows are.</summary>
internal static class FlowMatrix
{
    // In percent of the ink. Text stays legible on it.
    private const int Darkest = 55;

    /// <param name="page">Where to write it.</param>
    /// <param name="grid">The flows.</param>
    /// <param name="context">Where links lead.</param>
    /// <param name="largest">The flow that gets the darkest shade.</param>
    /// <param name="before">If given, the cells that differ clearly from these are marked.</param>
    public static void Write(Markup page, FlowGrid grid, PageContext context, double largest, FlowGrid? before = null)
    {
        page.Add($"""<div class="scroll" tabindex="0" role="region" aria-label="Flows among the communities">""");
        page.Add($"""<table class="flows"><tr><th scope="col">{(grid.Directed ? "From ↓ to →" : "Between")}""");
        foreach (var (index, community) in grid.Communities.Index())
        {
            page.Add($"""<th scope="col" title="{community.Name}">{index + 1}""");
        }

        foreach (var (row, (id, name, _)) in grid.Communities.Index())
        {
            page.Add($"""<tr><th scope="row">{row + 1} {context.CommunityLink(id, name)}""");
            for (var column = 0; column < grid.Count; column++)
            {
                var flow = grid.Flows[row][column];
                var (shade, changed) =
                    (Darkest * Math.Sqrt(flow / Math.Max(largest, 1e-9)), Differs(before?.Flows[row][column], flow));
                page.Add($"""<td class="{(changed ? "moved" : "")}" style="--shade-of: {shade:0}%">{Figure(flow)}""");
            }
        }

        page.Add($"</table></div>");
    }

    /// <summary>Whether a flow doubled or halved, by more than counts of this size vary.</summary>
    public static bool Differs(double? before, double after) =>
        before is { } earlier
            && Math.Abs(after - earlier) >= Math.Max(Math.Min(earlier, after), 2 * Math.Sqrt(earlier + after + 1));

    /// <summary>In four characters or so.</summary>
    public static string Figure(double flow) => flow switch
    {
        0 => "·",
        < 0.1 => "<0.1",
        >= 1000 and < 1e6 => $"{Quantity.Text(flow / 1000)}k",
        _ => Quantity.Text(Math.Round(flow, 1)),
    };
}
