using System.Numerics;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Alerts;

/// <summary>One picture of the pairs around an alert's nodes. A line's dashes and width say what happened to it.</summary>
internal static class NeighbourhoodPicture
{
    private const int LongestName = 22;
    private const float LetterWidth = 6.7f;
    private const float RowHeight = 24;
    private const float Width = 400;
    private const float NarrowestGap = 120;
    private const float Radius = 5;

    public static void Write(Markup page, Alert alert, PairChange[] pairs, PageContext context)
    {
        // A node is not its own partner.
        pairs = Array.FindAll(pairs, pair => pair.Edge.Source != pair.Edge.Target);
        if (pairs.Length == 0)
        {
            return;
        }

        string[] subjects = [.. alert.TopNodes.Select(node => node.Id)];
        var layout = NeighbourhoodLayout.Of(subjects, pairs);
        string[] nodes = [.. layout.Left, .. layout.Right];
        var labels = nodes.Zip(ShortNames.Of(nodes, LongestName)).ToDictionary();
        var (left, margin) = (NameWidth(layout.Left), NameWidth(layout.Right));
        var width = Math.Max(Width, left + NarrowestGap + margin);
        var height = RowHeight * Math.Max(6, Math.Max(layout.Left.Length * 1.4f, layout.Right.Length));
        var places = Column(layout.Left, left, height).Concat(Column(layout.Right, width - margin, height)).ToDictionary();

        page.Add($"""<figure class="network"><figcaption><b>Their neighbourhood</b></figcaption>""");
        page.Add($"""<svg viewBox="0 0 {width} {height}" role="group" aria-label="The pairs around the alert's nodes">""");
        foreach (var pair in layout.Pairs.OrderByDescending(pair => pair.Kind))
        {
            WritePair(page, pair, places, middle: (left + width - margin) / 2, alert.Evidence?.Directed ?? false);
        }

        foreach (var (node, place) in places)
        {
            var style = subjects.Contains(node) ? "subject" : "partner";
            var (offset, anchor) = layout.Left.Contains(node) ? (-10, "end") : (10, "start");
            var address = context.ToNode(node);
            _ = address is null ? page.Add($"""<g class="{style}">""") : page.Add($"""<a class="{style}" href="{address}">""");
            page.Add($"""<title>{node}</title><circle cx="{place.X}" cy="{place.Y}" r="{Radius}"/>""");
            page.Add($"""<text x="{place.X + offset}" y="{place.Y + 4}" text-anchor="{anchor}">{labels[node]}</text>""");
            page.Add($"</{(address is null ? "g" : "a")}>");
        }

        page.Add($"""</svg><p class="key">""");
        foreach (var pair in layout.Pairs.DistinctBy(pair => pair.Kind).OrderBy(pair => pair.Kind))
        {
            page.Add($"""<span><svg width="30" height="10"><path class="{pair.Word}" d="M1 5H29"/></svg>{pair.Word}</span>""");
        }

        var omitted = pairs.Length - layout.Pairs.Length;
        page.Add($"{(omitted > 0 ? $"{Readable.Count(omitted, "more pair")} in the list below" : "")}</p></figure>");

        float NameWidth(string[] column) =>
            18 + column.Select(node => labels[node].Length * (subjects.Contains(node) ? LetterWidth + 1 : LetterWidth))
                .DefaultIfEmpty().Max();
    }

    private static IEnumerable<(string, Vector2)> Column(string[] nodes, float x, float height) =>
        nodes.Select((node, row) => (node, new Vector2(x, height * (row + 0.5f) / nodes.Length)));

    // A pair within one column bows towards the middle. With direction, the others bow a little, so that the two ways part.
    private static void WritePair(Markup page, PairChange pair, Dictionary<string, Vector2> places, float middle, bool directed)
    {
        var (from, to) = (places[pair.Edge.Source], places[pair.Edge.Target]);
        var side = directed ? Math.Sign(from.X == to.X ? to.Y - from.Y : to.X - from.X) * 7 : 0;
        var bow = Math.Min(Math.Abs(middle - from.X) * 1.5f, 22 + (Math.Abs(to.Y - from.Y) * 0.5f)) + side;
        var control = ((from + to) / 2) + (from.X == to.X ? new Vector2(Math.Sign(middle - from.X) * bow, 0) : new(0, -side));
        var heading = Vector2.Normalize(to - control);
        var tip = to - (heading * (Radius + 1));
        var end = directed ? tip - (heading * 8) : to;
        page.Add($"""<path class="{pair.Word}" d="M{from.X:0} {from.Y:0}Q{control.X:0} {control.Y:0} {end.X} {end.Y}"/>""");
        if (directed)
        {
            var across = new Vector2(-heading.Y, heading.X) * (pair.Kind == PairKind.Kept ? 2.5f : 4);
            var (one, other) = (end + across, end - across);
            page.Add($"""<polygon class="{pair.Word}" points="{tip.X},{tip.Y} {one.X},{one.Y} {other.X},{other.Y}"/>""");
        }
    }
}
