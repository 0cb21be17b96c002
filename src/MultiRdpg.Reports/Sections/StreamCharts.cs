using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.Sections;

/// <summary>A stream's edges, weight, p-values and Λ over time.</summary>
internal static class StreamCharts
{
    public static void WriteTraffic(TimeChart chart, ChartPoint[] points)
    {
        var edges = Scale.Round(0, points.Max(point => point.Edges), finest: 1);
        Plot plot = new("edges", 120, edges, point => point.Edges);
        Plot[] plots = points.Select(point => point.Weight).Where(float.IsFinite).DefaultIfEmpty().Max() is > 0 and var most
            ? [plot with { Height = 90 }, new("weight", 90, Scale.Round(0, most, steps: 3), point => point.Weight)]
            : [plot];
        var title = plots.Length > 1 ? "Edges and their total weight" : "Edges";
        chart.Write(title, "in each snapshot. A dashed line is the onset of a change.", plots, numbered: true);
    }

    public static void WriteModel(TimeChart chart, ChartPoint[] points, DetectorOptions options)
    {
        if (options.AlertOn == AlertOn.Change)
        {
            var plot = PValues(points, 110, point => point.ChangeP, 1.0 / options.FalseAlarmEvery);
            chart.Write("Change test.", "A low value says that the newest snapshots differ. Grey is the warm-up.", [plot]);
        }
        else
        {
            var plot = PValues(points, 110, point => point.HomogeneityP, options.Level);
            chart.Write("Homogeneity test.", "A low value says that the window's snapshots are not all alike.", [plot]);
        }

        if (points.Max(point => point.Lambda.Length) is > 0 and var dimensions)
        {
            var plots = Enumerable.Range(0, dimensions).Select(dimension => Lambda(points, dimension));
            chart.Write("Λ by dimension.",
                "How strongly each pattern of connections that the model found shows in each snapshot.", plots);
        }

        if (options.AlertOn == AlertOn.Change && points.Any(point => float.IsFinite(point.HomogeneityP)))
        {
            var plot = PValues(points, 56, point => point.HomogeneityP, threshold: null);
            chart.Write("Homogeneity test.",
                "It raises no alerts here. It assumes independent edges, so it is low on most real traffic.", [plot]);
        }
    }

    private static Plot Lambda(ChartPoint[] points, int dimension)
    {
        double Weight(ChartPoint point) => dimension < point.Lambda.Length ? point.Lambda[dimension] : double.NaN;
        var scale = Scale.Round(0, points.Select(Weight).Where(double.IsFinite).Max(), finest: 0.01);
        return new Plot($"Λ{dimension + 1}", 44, scale with { Ticks = [scale.Ticks[0], scale.Ticks[^1]] }, Weight);
    }

    // On a logarithmic axis, whose bottom also stands for all that is smaller.
    private static Plot PValues(ChartPoint[] points, int height, Func<ChartPoint, double> p, double? threshold)
    {
        var smallest = points.Select(p).Where(double.IsFinite).Append(threshold / 2 ?? 0.1).Min();
        var decades = (int)Math.Clamp(Math.Ceiling(-Math.Log10(smallest) - 1e-6), 1, 8);
        var step = (int)Math.Ceiling(decades * 18.0 / height);
        var ticks = Enumerable.Range(0, decades + 1).Where(decade => decade % step == 0)
            .Select(decade => new Tick(-decade, decade <= 3 ? $"{Math.Pow(10, -decade):0.###}" : $"1e-{decade}"));
        return new Plot(
            "p-value",
            height,
            new Scale(-decades, 0, [.. ticks]),
            point => Math.Max(-decades, Math.Log10(p(point))),
            threshold is { } level ? new Tick(Math.Max(-decades, Math.Log10(level)), $"alert level {level:0.######}") : null);
    }
}
