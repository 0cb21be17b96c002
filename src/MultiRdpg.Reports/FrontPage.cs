using MultiRdpg.Reports.Alerts;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports;

/// <summary>A worker's front page: open incidents, then a timeline of the streams. Its size does not grow with them.</summary>
/// <param name="Find">Only streams whose names contain this; and above them, such nodes and communities.</param>
/// <param name="Number">The page of the timeline, from 1.</param>
/// <param name="Last">The timeline's length: hour, day, week, month or all. Anything else suits it to the streams.</param>
/// <param name="NamesPage">The page of the nodes and communities.</param>
internal sealed record FrontPage(string Find, int Number, string Last, int NamesPage)
{
    public const int StreamsListed = 100;

    private static readonly (string Name, TimeSpan Length)[] Lengths =
    [
        ("hour", TimeSpan.FromHours(1)), ("day", TimeSpan.FromDays(1)), ("week", TimeSpan.FromDays(7)),
        ("month", TimeSpan.FromDays(30)), ("all", TimeSpan.MaxValue),
    ];

    private string Address => PageContext.Query(("find", Find), ("last", Last), ("page", Number));

    /// <param name="page">Where to write it.</param>
    /// <param name="all">The streams, the most urgent first.</param>
    /// <param name="detailOf">What this worker has at hand of a stream.</param>
    /// <param name="search">The search for <see cref="Find"/>.</param>
    /// <param name="context">Where links lead.</param>
    public void Write(
        Markup page, StreamView[] all, Func<StreamView, StreamDetail> detailOf, NameSearch? search, PageContext context)
    {
        var found = Array.FindAll(all, stream => stream.Name.Contains(Find, StringComparison.OrdinalIgnoreCase));
        var (open, stale) = (all.Sum(stream => stream.Changes.Count(past => past.IsOpen)), all.Count(stream => stream.IsStale));
        page.Add($"<h1>{(open == 0 ? "No open incidents" : Readable.Count(open, "open incident"))}");
        page.Add($"{(stale > 0 ? $", {(open == 0 ? "but " : "")}{Readable.Count(stale, "stale stream")}" : "")}</h1>");
        if (search is null)
        {
            AlertList.WriteOpen(page, all.SelectMany(stream => stream.Changes), context);
        }

        WriteTotals(page, all, context);
        FindSection.WriteForm(page, Find, context);
        if (search is not null)
        {
            FindSection.WriteNames(page, search, Find, NamesPage, context);
            if (Array.Exists(all, stream => stream.Summary?.IsOwn != true))
            {
                page.Add($"""<p class="facts">Of other workers' streams, this finds only the nodes that alerts name. """);
                page.Add($"Find on a stream's own page searches all of its nodes.</p>");
            }

            page.Add($"""<p class="facts part">{Readable.Count(found.Length, "stream")} found.</p>""");
        }

        var pager = new Pager(Number, found.Length, StreamsListed);
        var listed = pager.Of(found).Select(detailOf).ToList();
        (this with { Number = pager.Number }).WriteTimeline(page, listed.ConvertAll(stream => stream.View), context);
        pager.Write(page, other => (this with { Number = other }).Address);
        if (listed is [{ Network: not null } only] && found.Length == 1)
        {
            StreamSection.Write(page, only, context);
        }
    }

    private static void WriteTotals(Markup page, StreamView[] all, PageContext context)
    {
        var own = Array.FindAll(all, stream => stream.Summary?.IsOwn == true);
        var (warming, others) =
            (own.Count(stream => stream.Summary?.Latest.Status == StreamStatus.Warming), all.Length - own.Length);
        _ = own.Length == 0
            ? page.Add($"""<p class="hint">No snapshots have reached this worker yet.""")
            : page.Add($"""<p class="facts part">This worker has {StreamTimeline.Totals(own)}""");
        page.Add($"{(warming > 0 ? $" {warming:N0} warming up." : "")}");
        page.Add($"{(others > 0 ? $" Also listed: {Readable.Count(others, "other stream")}." : "")}");
        page.Add($""" <a href="{context.ToAlerts()}">All alerts, by date or score</a></p>""");
    }

    private void WriteTimeline(Markup page, List<StreamView> listed, PageContext context)
    {
        if (StreamTimeline.Spans(listed) is not { Length: > 0 } spans)
        {
            return;
        }

        // By default it starts where the median stream does, of those that overlap the newest. So neither one long history
        // nor streams that ended long ago squeeze the others.
        var (earliest, (newestStart, end)) = (spans.Min(span => span.First), spans.MaxBy(span => span.Last));
        long[] starts = [.. spans.Where(span => span.Last >= newestStart).Select(span => span.First).Order()];
        var chosen = Array.Find(Lengths, length => length.Name == Last);
        var start = chosen.Name is null ? starts[starts.Length / 2] : end - Math.Min(end - earliest, chosen.Length.Ticks);
        StreamTimeline.Write(page, listed, TimeScale.Of(start, end, context.Zone), context);
        page.Add($"""<nav class="facts">Show the last:""");
        var step = listed.Min(stream => stream.Interval);
        var useful = Lengths.Where(each => (each.Length.Ticks < end - earliest && !(each.Length <= step)) || each.Name == "all");
        foreach (var (name, _) in useful)
        {
            var address = (this with { Last = name }).Address;
            _ = name == Last ? page.Add($" <b>{name}</b>") : page.Add($""" <a href="{address}">{name}</a>""");
        }

        page.Add($"</nav>");
    }
}
