using MultiRdpg.Reports.Alerts;
using MultiRdpg.Reports.Communities;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Windows;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports;

/// <summary>All about one stream: its traffic, alerts, communities and settings, and last the model and the tests.</summary>
internal static class StreamSection
{
    public const int MostAlerts = 100;

    /// <param name="page">Where to write it.</param>
    /// <param name="detail">The stream.</param>
    /// <param name="context">Where links lead. A report's alerts have no pages, so they are written here in full.</param>
    /// <param name="anchor">The section's id on the page.</param>
    /// <param name="alone">Whether it is a page of its own, which starts with its open incidents.</param>
    public static void Write(Markup page, StreamDetail detail, PageContext context, string anchor = "stream", bool alone = false)
    {
        var stream = detail.View;
        context = context.In(stream.Name, stream.Interval);
        var earlier = (int)stream.ChangesInAll - stream.Changes.Length;
        var changes = stream.Changes.Select((past, index) => (Past: past, Number: (int?)(earlier + index + 1)))
            .TakeLast(MostAlerts).ToList();
        page.Add($"""<section class="stream" id="{anchor}"><h2><bdi>{stream.Name}</bdi></h2>""");
        WriteFacts(page, stream, changes.Count, context);
        AlertList.WriteOpen(page, alone ? stream.Changes : [], context);
        var chart = stream.Points.Length == 0 ? null : new TimeChart(page, stream.Points, changes, context);
        if (chart is not null)
        {
            WriteHints(page, stream.Points, detail.Options);
            StreamCharts.WriteTraffic(chart, stream.Points);
        }

        AlertList.Write(page, context.Live ? changes.AsEnumerable().Reverse() : changes, context);
        WriteSpikes(page, [.. stream.Spikes], context);
        FindingList.Write(page, stream.Findings, context);
        if (detail.Network is { } network)
        {
            CommunityPictures.WriteCurrent(page, network, context);
        }

        foreach (var (past, number) in changes.Where(change => !context.Live && context.ToAlert(change.Past.Id) is not null))
        {
            AlertSection.Write(page, past, context, number: number);
        }

        if (detail.Settings.Count > 0)
        {
            page.Add($"""<p class="facts settings">Settings in force: {SettingsText.Of(detail.Settings)}</p>""");
        }

        if (chart is not null && detail.Options is { } options)
        {
            page.Add($"""<details class="model"><summary>The model and the tests over time</summary>""");
            StreamCharts.WriteModel(chart, stream.Points, options);
            page.Add($"</details>");
        }

        page.Add($"</section>");
    }

    private static void WriteFacts(Markup page, StreamView stream, int shown, PageContext context)
    {
        page.Add($"""<p class="facts">{(context.Live ? StreamTimeline.Badge(stream) : new Markup())} """);
        if (stream is { Summary: { } summary, Points: [var first, ..] points })
        {
            var kept = points.Length < summary.Snapshots ? $"The last {points.Length:N0} of " : "";
            page.Add($"{kept}{Readable.Count(summary.Snapshots, "snapshot")}, {context.Span(first.Time, points[^1].Time)}. ");
        }

        page.Add($"<b>{(stream.ChangesInAll == 0 ? "No alerts" : Readable.Count(stream.ChangesInAll, "alert"))}</b>");
        page.Add($"{(shown < stream.ChangesInAll ? $", of which the last {shown} are shown" : "")}. ");
        if (context.Live)
        {
            page.Add($"""<a href="{context.ToAlerts(("stream", stream.Name))}">Search by date or score</a>""");
        }

        page.Add($"</p>");
        if (stream is { IsStale: true, Summary.Latest.Time: var last })
        {
            page.Add($"""<p class="hint warning"><b>▲</b> Its last snapshot is that of {context.Time(last)}. """);
            page.Add($"A change since then would go unseen.</p>");
        }
    }

    private static void WriteSpikes(Markup page, PastAlert[] spikes, PageContext context)
    {
        if (spikes.Length > 0)
        {
            // The notification of a spike leads to the live page, so there they are in view.
            var cut = spikes.Length > MostAlerts ? $", of which the last {MostAlerts} are shown" : "";
            page.Add($"""<details class="spikes" {(context.Live ? "open" : "")}>""");
            page.Add($"<summary>{Readable.Count(spikes.Length, "spike")}{cut}</summary>");
            AlertList.Write(page, context.Live ? spikes.Reverse().Take(MostAlerts) : spikes.TakeLast(MostAlerts), context);
            foreach (var past in spikes.Where(past => !context.Live && context.ToAlert(past.Id) is not null))
            {
                AlertSection.Write(page, past, context);
            }

            page.Add($"</details>");
        }
    }

    private static void WriteHints(Markup page, ChartPoint[] points, DetectorOptions? options)
    {
        if (options?.Period == 1 && CycleHint.Find(points.Select(point => point.Edges)) is { } cycle)
        {
            page.Add($"""<p class="hint">Traffic repeats every {cycle} snapshots. """);
            page.Add($"Set <code>--period {cycle}</code>, so that the cycle neither raises alerts nor hides changes.</p>");
        }

        if (points.All(point => point.Warming))
        {
            page.Add($"""<p class="hint">This stream has too few snapshots to test, so nothing could alert yet.</p>""");
        }
    }
}
