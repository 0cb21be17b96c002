using System.Numerics;
using MultiRdpg.Reports.Drawing;

namespace MultiRdpg.Reports.Communities;

/// <summary>
/// Communities as discs on a ring, as large as their members are many, joined by lines as thick as their flows.
/// </summary>
internal static class FlowMap
{
    private const float Width = 400, Height = 270, SmallestRadius = 13, LargestRadius = 27, WidestLine = 12;

    private const int LongestLabel = 21;
    private const float LetterWidth = 6.4f, LineHeight = 15;

    // Thinner lines would only blur the picture. The matrix has every flow.
    private const double ThinnestLine = 0.5;

    /// <param name="page">Where to write it.</param>
    /// <param name="grid">The flows.</param>
    /// <param name="context">Where links lead.</param>
    /// <param name="other">
    /// The same communities at another time. The two share a layout and a scale, and the lines that differ clearly are marked.
    /// </param>
    public static void Write(Markup page, FlowGrid grid, PageContext context, FlowGrid? other = null)
    {
        FlowGrid[] both = other is null ? [grid] : [grid, other];
        var pairs = (from one in Enumerable.Range(0, grid.Count) from next in Enumerable.Range(0, one) select (one, next))
            .ToList();
        var widest = both.SelectMany(each => pairs.Select(pair => each.Between(pair.one, pair.next)).Append(each.Largest / 2))
            .Max();
        var places = Places(grid.Count, (one, next) => both.Sum(each => each.Between(one, next)));
        var largest = Math.Max(1, grid.Communities.Max(community => community.Size));
        float[] radii =
            [.. grid.Communities.Select(
                each => Math.Max(SmallestRadius, LargestRadius * MathF.Sqrt((float)each.Size / largest)))];

        page.Add($"""<svg class="map" viewBox="0 0 {Width} {Height}" role="group" aria-label="A map of the communities">""");
        foreach (var (one, next) in pairs)
        {
            var (from, to) = grid.Flows[one][next] >= grid.Flows[next][one] ? (one, next) : (next, one);
            var flow = grid.Between(one, next);
            var width = WidestLine * Math.Pow(flow / widest, 0.7);
            if (width >= ThinnestLine)
            {
                var isOneWay = grid.Directed && grid.Flows[from][to] > 3 * grid.Flows[to][from] && width >= 3;
                var style = FlowMatrix.Differs(other?.Between(one, next), flow) ? "moved" : "flow";
                WriteLine(page, style, places[from], places[to], (float)width, isOneWay ? radii[to] : null);
            }
        }

        // Every learnt name says "community", for which a map has no room.
        var labels = ShortNames.Of(
            grid.Communities.Select(each => each.Name.Replace("'s community", "'s", StringComparison.Ordinal)), LongestLabel);
        var labelsAt = LabelPlaces(labels, places, radii);
        foreach (var (index, (id, name, size)) in grid.Communities.Index())
        {
            var (place, address) = (places[index], id is null ? null : context.ToCommunity(id));
            _ = address is null ? page.Add($"<g>") : page.Add($"""<a href="{address}">""");
            page.Add($"""<title>{name}</title><circle cx="{place.X}" cy="{place.Y}" r="{radii[index]}"/>""");
            page.Add($"""<text class="size" x="{place.X}" y="{place.Y + 4}">{FlowMatrix.Figure(size)}</text>""");
            page.Add($"""<text x="{labelsAt[index].X}" y="{labelsAt[index].Y}">{labels[index]}</text>""");
            page.Add($"</{(address is null ? "g" : "a")}>");
        }

        page.Add($"</svg>");
    }

    // Each next place on the ring goes to the community that the last one has most to do with.
    private static Vector2[] Places(int count, Func<int, int, double> between)
    {
        var (places, left) = (new Vector2[count], Enumerable.Range(1, count - 1).ToList());
        for (int step = 0, last = 0; step < count; step++)
        {
            var angle = MathF.PI * (1 + (2f * step / count));
            places[last] = new((Width / 2) + (count > 1 ? 125 * MathF.Cos(angle) : 0), (Height / 2) + (92 * MathF.Sin(angle)));
            last = left.Count > 0 ? left.MaxBy(next => between(last, next)) : 0;
            left.Remove(last);
        }

        return places;
    }

    // Above or below its disc, outside the ring. From the middle outwards, each gives way to those before it.
    private static Vector2[] LabelPlaces(string[] labels, Vector2[] discs, float[] radii)
    {
        var places = new Dictionary<int, Vector2>();
        foreach (var (index, disc) in discs.Index().OrderBy(each => Math.Abs(each.Item.X - (Width / 2))))
        {
            var place = disc with { Y = disc.Y < (Height / 2) - 1 ? disc.Y - radii[index] - 5 : disc.Y + radii[index] + 14 };
            while (places.Any(other => Math.Abs(other.Value.Y - place.Y) < LineHeight
                && Math.Abs(other.Value.X - place.X) < (labels[other.Key].Length + labels[index].Length + 2) * LetterWidth / 2))
            {
                place.X += disc.X < Width / 2 ? -2 : 2;
            }

            places[index] = place;
        }

        return [.. places.OrderBy(each => each.Key).Select(each => each.Value)];
    }

    private static void WriteLine(Markup page, string style, Vector2 from, Vector2 to, float width, float? arrowBefore)
    {
        var heading = Vector2.Normalize(to - from);
        var (tip, head) = (to - (heading * (arrowBefore ?? 0)), arrowBefore is null ? 0 : 8 + width);
        var end = tip - (heading * head);
        page.Add($"""<path class="{style}" stroke-width="{width}" d="M{from.X} {from.Y}L{end.X} {end.Y}"/>""");
        if (head > 0)
        {
            var across = new Vector2(-heading.Y, heading.X) * head * 0.6f;
            var (one, other) = (end + across, end - across);
            page.Add($"""<polygon class="{style}" points="{tip.X},{tip.Y} {one.X},{one.Y} {other.X},{other.Y}"/>""");
        }
    }
}
