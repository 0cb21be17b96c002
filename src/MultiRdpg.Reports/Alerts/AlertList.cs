using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;

namespace MultiRdpg.Reports.Alerts;

/// <summary>Alerts in brief, each a link to the whole.</summary>
internal static class AlertList
{
    private const int MostOpen = 20;
    private const int NodesShown = 3;

    /// <summary>A card for each open incident: major ones first, then the newest.</summary>
    public static void WriteOpen(Markup page, IEnumerable<PastAlert> alerts, PageContext context)
    {
        var open = alerts.Where(past => past.IsOpen)
            .OrderByDescending(past => (past.Alert.Impact, past.Alert.OnsetTime)).ToList();
        foreach (var past in open.Take(MostOpen))
        {
            var own = context.In(past.Stream, past.Interval);
            page.Add($"""<article class="incident"><p class="badges">{AlertText.Badges(past, context.Live)} """);
            page.Add($"<span><b>{own.StreamLink(past.Stream)}</b>, since {own.Time(past.Alert.OnsetTime)}</span></p>");
            page.Add($"""<p class="summary">{own.AlertLink(past.Id, past.Alert.Summary)}</p>""");
            page.Add($"{AlertText.Chips(past, own, NodesShown)}</article>");
        }

        if (open.Count > MostOpen)
        {
            var address = context.ToAlerts(("stream", context.Stream), ("state", "open"));
            page.Add($"""<p class="facts"><a href="{address}">{open.Count - MostOpen:N0} more are open.</a></p>""");
        }
    }

    /// <summary>A line for each alert, after its number if it has one. Outside a stream's pages it names its stream.</summary>
    public static void Write(Markup page, IEnumerable<(PastAlert Past, int? Number)> alerts, PageContext context)
    {
        page.Add($"""<ol class="brief">""");
        foreach (var (past, number) in alerts)
        {
            var own = context.In(past.Stream, context.Interval ?? past.Interval);
            page.Add($"""<li><span class="date">""");
            if (number is { } place)
            {
                page.Add($"""<span class="number">{place}</span> """);
            }

            page.Add($"{own.AlertLink(past.Id, own.Time(past.Alert.OnsetTime))}</span><span>");
            if (context.Stream is null)
            {
                page.Add($"<b>{own.StreamLink(past.Stream)}</b>: ");
            }

            page.Add($"{LinkedSummary.Of(past, own)}</span>");
            page.Add($"""<span class="badges">{AlertText.Badges(past, context.Live)}</span></li>""");
        }

        page.Add($"</ol>");
    }

    public static void Write(Markup page, IEnumerable<PastAlert> alerts, PageContext context) =>
        Write(page, alerts.Select(past => (past, (int?)null)), context);
}
