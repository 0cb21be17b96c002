using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.Alerts;

/// <summary>The series of an alert's evidence, each with its usual range, the onset and any recovery.</summary>
internal static class SeriesCharts
{
    /// <summary>On one time axis. A change's series that never leave their usual range are left out, unless all do.</summary>
    public static void Write(Markup page, PastAlert past, AlertEvidence evidence, PageContext context)
    {
        var all = evidence.Series.Select(series => (Series: series, Chart: ChartOf(past, series, evidence.Times)))
            .Where(each => each.Chart.Points.Length > 0).ToList();
        var unusual = all.FindAll(each => each.Chart.LeavesItsRange);
        var charts = unusual.Count > 0 && past.Alert.Kind != AlertKind.Recovery ? unusual : all;
        if (charts.Count == 0)
        {
            return;
        }

        var last = charts.Max(each => each.Chart.Points[^1].Time);
        page.Add($"""<p class="key part"><b>What gave it away</b><span><i class="usual"></i>usual range</span>""");
        page.Add($"""<span><i class="onset"></i>onset</span>""");
        if (past.Recovery?.OnsetTime <= last)
        {
            page.Add($"""<span><i class="back"></i>recovery</span>""");
        }

        page.Add($"""</p><div class="evidence">""");
        foreach (var (series, chart) in charts)
        {
            // A measure of communities says in its own words what it is of.
            var title = series.Node is { } node ? new Markup().Add($"<b>{context.NodeLink(node)}</b>: {series.Measure}")
                : past.Alert.Event is not null && series.Measure.Contains(' ', StringComparison.Ordinal)
                    ? new Markup().Add($"<b><bdi>{series.Measure}</bdi></b>")
                : new Markup().Add($"<b>The whole network</b>: {series.Measure}");
            chart.Write(page, context, title, last);
        }

        page.Add($"</div>");
    }

    private static RangeChart ChartOf(PastAlert past, EvidenceSeries series, IReadOnlyList<DateTimeOffset> times)
    {
        // The evidence of its recovery continues a series, if the two leave no gap.
        var recovery = past.Recovery?.Evidence;
        var later = recovery?.Series.FirstOrDefault(other => (other.Node, other.Measure) == (series.Node, series.Measure));
        var more = later is not null && times.Intersect(recovery!.Times).Any() ? recovery.Times.Zip(later.Values) : [];
        return new(
            series.Measure, [.. times.Zip(series.Values).Concat(more.Where(point => point.First > times[^1]))],
            (series.Low, series.High), past.Alert.OnsetTime)
        { Back = past.Recovery?.OnsetTime };
    }
}
