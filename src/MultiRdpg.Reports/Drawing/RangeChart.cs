namespace MultiRdpg.Reports.Drawing;

/// <summary>A small chart of one measure, with its usual range.</summary>
/// <param name="Measure">What was counted.</param>
/// <param name="Points">At least one, oldest first. A value of NaN leaves a gap.</param>
/// <param name="Usual">Its usual range, if that is known.</param>
/// <param name="Onset">The points from here on are marked, and the caption gives their mean.</param>
internal sealed record RangeChart(
    string Measure, (DateTimeOffset Time, double Value)[] Points, (double Low, double High)? Usual, DateTimeOffset Onset)
{
    private const int Height = 90;

    /// <summary>The recovery, where the marked points end.</summary>
    public DateTimeOffset? Back { get; init; }

    public bool LeavesItsRange => During.Any(point => IsUnusual(point.Value));

    private IEnumerable<(DateTimeOffset Time, double Value)> During =>
        Points.Where(point => point.Time >= Onset && !(point.Time >= Back) && double.IsFinite(point.Value));

    /// <param name="page">Where to write it.</param>
    /// <param name="context">How times are written.</param>
    /// <param name="title">The caption's first line.</param>
    /// <param name="last">The end of the time axis.</param>
    public void Write(Markup page, PageContext context, Markup title, DateTimeOffset last)
    {
        double[] known = [.. Points.Select(point => point.Value).Where(double.IsFinite)];
        double[] range = [0, Usual?.Low ?? 0, Usual?.High ?? 0, .. known];
        var values = Scale.Round(range.Min(), range.Max(), steps: 3, finest: known.All(double.IsInteger) ? 1 : 0);
        var time = new Scale(Points[0].Time.UtcTicks, last.UtcTicks, []);

        page.Add($"""<figure class="chart series"><figcaption>{title}<br>{Figures()}</figcaption>""");
        page.Add($"""<svg class="plot" height="{Height}" role="img" aria-label="{Measure} over time">""");
        if (Usual is var (low, high))
        {
            page.Add($"""<rect class="usual" y="{Y(high) - 1}" width="100%" height="{Math.Max(0, Y(low) - Y(high) + 2)}"/>""");
        }

        Axes.WriteValues(page, values, Height);
        WriteMark("onset", Onset);
        WriteMark("back", Back);
        Polyline.Write(page, Points.Select(point => (time.Share(point.Time.UtcTicks), values.Share(point.Value))));
        foreach (var (when, value) in During)
        {
            page.Add($"""<circle class="{(IsUnusual(value) ? "unusual" : "")}" r="3.5" cx="{time.X(when)}%" cy="{Y(value)}">""");
            page.Add($"<title>{context.Time(when)}: {Quantity.Text(value)}</title></circle>");
        }

        page.Add($"""</svg><p class="span"><span>{context.Time(Points[0].Time)}</span><span>{context.Time(last)}</span></p>""");
        page.Add($"</figure>");

        double Y(double value) => Height * (1 - values.Share(value));

        void WriteMark(string style, DateTimeOffset? at)
        {
            if (at is { } mark && mark <= last)
            {
                page.Add($"""<line class="{style}" x1="{time.X(mark)}%" x2="{time.X(mark)}%" y1="-4" y2="{Height + 4}"/>""");
            }
        }
    }

    private bool IsUnusual(double value) => value < Usual?.Low || value > Usual?.High;

    private Markup Figures()
    {
        var (low, high) = (Quantity.Text(Usual?.Low ?? 0), Quantity.Text(Usual?.High ?? 0));
        var figures = new Markup()
            .Add($"{(Usual is null ? "none before" : low == high ? $"usually {low}" : $"usually {low} to {high}")}");
        return During.Any() ? figures.Add($", then <b>{Quantity.Text(During.Average(point => point.Value))}</b>") : figures;
    }
}
