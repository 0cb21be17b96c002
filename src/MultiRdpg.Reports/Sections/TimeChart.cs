using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;

namespace MultiRdpg.Reports.Sections;

/// <summary>One line over time.</summary>
/// <param name="Label">Its axis's label.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Scale">Its axis.</param>
/// <param name="Value">NaN where there is none.</param>
/// <param name="Threshold">The level at which a test alerts. Its plot also shows where the test could not.</param>
internal sealed record Plot(string Label, int Height, Scale Scale, Func<ChartPoint, double> Value, Tick? Threshold = null)
{
    /// <summary>In pixels from the top.</summary>
    public double Y(double value) => Height * (1 - Scale.Share(value));
}

/// <summary>Plots of one stream on one time axis, with its changes marked. Each has one line, so none needs colour.</summary>
internal sealed class TimeChart(
    Markup page, ChartPoint[] points, IEnumerable<(PastAlert Past, int? Number)> changes, PageContext context)
{
    private const int MostWarmUps = 200;
    private const int NumberRows = 3, NumberHeight = 22;

    // In percent of the chart's width: a number's disc on a screen of 320 pixels.
    private const double NumberWidth = 9.5;

    private readonly Scale _time = TimeScale.Of(points[0].Ticks, points[^1].Ticks, context.Zone);
    private readonly (PastAlert Past, int? Number)[] _inView = [.. changes.Where(change => change.Past.Raised >= points[0].Time)];

    public void Write(string title, string explanation, IEnumerable<Plot> plots, bool numbered = false)
    {
        page.Add($"""<figure class="chart"><figcaption><b>{title}</b> {explanation}</figcaption>""");
        if (numbered && _inView.Length > 0)
        {
            WriteNumbers();
        }

        foreach (var plot in plots)
        {
            Write(plot);
        }

        Axes.WriteTime(page, _time);
        page.Add($"</figure>");
    }

    // Numbers that are close go above each other. One that finds no room keeps only its dashed line.
    private void WriteNumbers()
    {
        var placed = new List<(PastAlert Past, int? Number, double X, int Row)>();
        foreach (var (past, number) in _inView.OrderByDescending(change => (change.Past.Alert.Impact, change.Number)))
        {
            var x = _time.X(past.Alert.OnsetTime);
            var taken = placed.Where(other => Math.Abs(other.X - x) < NumberWidth).Select(other => other.Row);
            placed.AddRange(Enumerable.Range(0, NumberRows).Except(taken).Take(1).Select(row => (past, number, x, row)).ToList());
        }

        var height = NumberHeight * (1 + placed.Max(each => each.Row));
        page.Add($"""<svg class="numbers" height="{height}">""");
        foreach (var (past, number, x, row) in placed.OrderBy(each => each.Number))
        {
            var y = height - 10 - (row * NumberHeight);
            page.Add($"""<a href="{context.ToAlert(past.Id) ?? "#"}">""");
            page.Add($"<title>Since {context.Time(past.Alert.OnsetTime)}: {past.Alert.Summary}</title>");
            page.Add($"""<circle cx="{x}%" cy="{y}" r="10"/><text x="{x}%" y="{y + 4}">{number ?? 0}</text></a>""");
        }

        page.Add($"</svg>");
    }

    private void Write(Plot plot)
    {
        page.Add($"""<svg class="plot" height="{plot.Height}" role="img" aria-label="{plot.Label} over time">""");
        if (plot.Threshold is not null)
        {
            WriteWarmUps();
        }

        Axes.WriteValues(page, plot.Scale, plot.Height);
        page.Add($"""<text class="label" transform="translate(-50 {plot.Height / 2}) rotate(-90)">{plot.Label}</text>""");
        foreach (var (past, _) in _inView)
        {
            var onset = _time.X(past.Alert.OnsetTime);
            page.Add($"""<line class="onset" x1="{onset}%" x2="{onset}%" y2="100%"/>""");
        }

        Polyline.Write(page, points.Select(point => (_time.Share(point.Ticks), plot.Scale.Share(plot.Value(point)))));
        if (plot.Threshold is var (level, label))
        {
            var y = plot.Y(level);
            page.Add($"""<line class="threshold" x2="100%" y1="{y}" y2="{y}"/>""");
            page.Add($"""<text class="note" x="4" y="{y - 4}">{label}</text>""");
            var raised = _inView.Select(change => change.Past.Raised).ToHashSet();
            foreach (var point in points.Where(point => raised.Contains(point.Time) && double.IsFinite(plot.Value(point))))
            {
                page.Add($"""<circle cx="{_time.X(point.Time)}%" cy="{plot.Y(plot.Value(point))}" r="3"/>""");
            }
        }

        page.Add($"</svg>");
    }

    private void WriteWarmUps()
    {
        var starts = Enumerable.Range(0, points.Length).Where(i => points[i].Warming && (i == 0 || !points[i - 1].Warming));
        foreach (var start in starts.TakeLast(MostWarmUps))
        {
            var end = Array.FindIndex(points, start, point => !point.Warming);
            var (left, right) = (_time.X(points[Math.Max(0, start - 1)].Time), end < 0 ? 100 : _time.X(points[end].Time));
            page.Add($"""<rect class="warming" x="{left}%" width="{right - left}%" height="100%"/>""");
        }
    }
}
