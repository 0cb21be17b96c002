using MultiRdpg.Reports.Alerts;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Sections;

/// <summary>What the pages of a node and of a community share: its measures over time, its partners and its alerts.</summary>
internal static class UnitSection
{
    public const int PartnersListed = 50;

    private const int AlertsListed = 20;

    /// <summary>The onset that its history is divided at: that of its newest change that has not recovered.</summary>
    public static DateTimeOffset? Onset(PastAlert[] newestFirst) =>
        Array.Find(newestFirst, past => past is { IsChange: true, Recovery: null })?.Alert.OnsetTime;

    public static void WriteSeries(Markup page, UnitHistory history, PageContext context)
    {
        var since = history.Times[history.Earlier];
        page.Add($"""<p class="key part"><b>Over time</b><span><i class="usual"></i>usual range</span>""");
        page.Add($"""<span><i class="onset"></i>since {context.Time(since)}</span></p><div class="evidence">""");
        foreach (var series in history.Series)
        {
            var points = history.Times.Zip(series.Values, (time, value) => ((DateTimeOffset)time, value ?? double.NaN));
            var usual = series is { Low: { } low, High: { } high } ? (low, high) : ((double, double)?)null;
            new RangeChart(series.Measure, [.. points], usual, since)
                .Write(page, context, new Markup().Add($"<b>{series.Measure}</b>"), history.Times[^1]);
        }

        page.Add($"</div>");
    }

    /// <param name="page">Where to write it.</param>
    /// <param name="history">The node or community.</param>
    /// <param name="context">How times are written.</param>
    /// <param name="pager">Which of its partners.</param>
    /// <param name="measure">What the figures are, and how one is written.</param>
    /// <param name="linkTo">A partner's name, from its id.</param>
    public static void WritePartners(
        Markup page, UnitHistory history, PageContext context, Pager pager, (string Name, Func<double, string> Text) measure,
        Func<string, Markup> linkTo)
    {
        var (partners, times) = (history.Partners(pager.Skip, pager.Size), history.Times);
        if (partners.Length == 0)
        {
            page.Add($"""<p class="facts part">No partners from {context.Span(times[0], times[^1])}.</p>""");
            return;
        }

        var directed = Array.Exists(partners, partner => partner.ShareSent is not null);
        var before = history.Earlier > 0 ? context.Span(times[0], times[history.Earlier - 1]) : "not known";
        page.Add($"""<table class="partners part" id="partners"><caption>""");
        page.Add($"<b>{Readable.Count(history.PartnerCount, "partner")}</b>, by {measure.Name}. Before is {before}, ");
        page.Add($"and since is {context.Span(times[history.Earlier], times[^1])}.</caption>");
        page.Add($"""<tr><th class="name">Partner<th><th class="count">Before<th class="count">Since""");
        if (directed)
        {
            page.Add($"""<th class="count wide">Share sent""");
        }

        page.Add($"""<th class="count wide">Last seen""");
        foreach (var partner in partners)
        {
            var (style, what) = partner.Since == 0 ? ("lost", "− absent") : partner.Before == 0 ? ("gained", "+ new") : ("", "");
            page.Add($"""<tr><td class="name">{linkTo(partner.Id)}<td class="what {style}">{what}""");
            page.Add($"""<td class="count">{measure.Text(partner.Before)}<td class="count">{measure.Text(partner.Since)}""");
            if (directed)
            {
                page.Add($"""<td class="count wide">{100 * partner.ShareSent ?? 0:0}%""");
            }

            page.Add($"""<td class="count wide">{context.Time(partner.LastSeen)}""");
        }

        page.Add($"</table>");
    }

    /// <param name="page">Where to write it.</param>
    /// <param name="alerts">Its changes and recoveries, the newest first.</param>
    /// <param name="context">Where links lead.</param>
    /// <param name="filter">The parameter that finds them all.</param>
    public static void WriteAlerts(Markup page, PastAlert[] alerts, PageContext context, (string Name, object? Value) filter)
    {
        var address = context.ToAlerts(("stream", context.Stream), filter);
        page.Add(
            $"""<p class="facts part"><b>{(alerts.Length == 0 ? "No alerts" : Readable.Count(alerts.Length, "alert"))}</b>""");
        page.Add($"{(alerts.Length > AlertsListed ? $", of which the last {AlertsListed} are shown" : "")}. ");
        page.Add($"""<a href="{address}">Search by date or score</a></p>""");
        AlertList.Write(page, alerts.Take(AlertsListed), context);
    }
}
