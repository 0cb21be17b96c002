using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Sections;

/// <summary>Streams against time: a row for each, with its status, its traffic, its incidents and its spikes.</summary>
internal static class StreamTimeline
{
    private const int MostMarks = 60;
    private const int TrafficPoints = 120;

    /// <summary>The status as a word and a shape, so that it needs no colour.</summary>
    public static Markup Badge(StreamView stream)
    {
        var (style, words) = stream.Condition switch
        {
            StreamCondition.Incident => ("change", "▲ open incident"),
            StreamCondition.Stale => ("stale", "■ stale"),
            StreamCondition.Change => ("change", "▲ change"),
            StreamCondition.Recovered => ("recovered", "✓ recovered"),
            StreamCondition.Stable => ("stable", "● stable"),
            StreamCondition.Warming => ("warming", "○ warming"),
            _ => ("unknown", "○ not known"),
        };
        var badge = new Markup().Add($"""<span class="status {style}">{words}</span>""");
        return stream switch
        {
            { IsStale: true, Condition: StreamCondition.Incident } =>
                badge.Add($""" <span class="status stale">■ stale</span>"""),
            { IsStale: true, Summary.Latest.Status: StreamStatus.Warming } =>
                badge.Add($""" <span class="status warming">○ warming</span>"""),
            _ => badge,
        };
    }

    public static string Totals(IReadOnlyCollection<StreamView> streams)
    {
        var (alerts, alerted) = (streams.Sum(stream => stream.ChangesInAll), streams.Count(stream => stream.ChangesInAll > 0));
        var found = alerts == 0
            ? "no alerts"
            : Readable.Count(alerts, "alert") + (streams.Count > 1 ? $" in {alerted:N0} of them" : "");
        return $"{Readable.Count(streams.Count, "stream")}, {found}.";
    }

    /// <summary>From the first to the last result of each stream; without results, of its alerts.</summary>
    public static (long First, long Last)[] Spans(IEnumerable<StreamView> streams) =>
    [
        .. from stream in streams
           let times = stream.Points.Length > 0
               ? [stream.Points[0].Time, stream.Points[^1].Time]
               : stream.Alerts.SelectMany(past => new[] { past.Alert.OnsetTime, past.End }).ToList()
           where times.Count > 0
           select (times.Min().UtcTicks, times.Max().UtcTicks),
    ];

    public static void Write(Markup page, IEnumerable<StreamView> streams, Scale time, PageContext context)
    {
        page.Add($"""<p class="key"><span><i class="open"></i>open incident</span>""");
        page.Add($"""<span><i class="over"></i>past incident</span>""");
        page.Add($"""<span><i class="spike"></i>spike</span><span><i class="traffic"></i>edges</span></p>""");
        page.Add($"""<table class="streams"><tr class="axis"><th>Stream<th>Status<th class="lane chart">""");
        Axes.WriteTime(page, time);
        foreach (var stream in streams)
        {
            context = context.In(stream.Name, stream.Interval);
            page.Add($"""<tr><td class="name">{context.StreamLink(stream.Name)}""");
            if (stream.Summary is { Latest: var latest } summary)
            {
                page.Add($"<small>{Readable.Count(latest.Nodes, "node")}, {Readable.Count(latest.Edges, "edge")} ");
                page.Add($"""<span class="date">at {context.Time(latest.Time)}</span>""");
                page.Add($"{(summary.IsOwn ? "" : ", on another worker")}</small>");
            }

            if (stream.Summary?.Cycle is { } cycle)
            {
                page.Add($"<small>Cyclic: try <code>--period {cycle}</code></small>");
            }

            page.Add($"""<td>{Badge(stream)}<td class="lane">""");
            WriteLane(page, stream, time, context);
            if (stream.Changes is [.., var last])
            {
                page.Add($"<small>{context.AlertLink(last.Id, context.Time(last.Alert.OnsetTime))} {last.Alert.Summary}</small>");
            }
        }

        page.Add($"</table>");
    }

    private static void WriteLane(Markup page, StreamView stream, Scale time, PageContext context)
    {
        page.Add($"""<svg height="30" role="img" aria-label="Edges, incidents and spikes over time">""");
        var points = Array.FindAll(stream.Points, point => point.Ticks >= time.Low);
        var most = Math.Max(1.0, points.Select(point => point.Edges).DefaultIfEmpty().Max());
        Polyline.Write(page, points.Chunk(1 + (points.Length / TrafficPoints))
            .Select(some => (time.Share(some[^1].Ticks), 0.42 + (0.55 * some.Average(point => point.Edges) / most))));
        var marks = stream.Changes.Concat(stream.Spikes).Where(past => past.End.UtcTicks >= time.Low)
            .OrderBy(past => (past.IsChange, past.IsOpen)).TakeLast(MostMarks);
        foreach (var past in marks)
        {
            var left = time.X(past.Alert.OnsetTime);
            var (width, style) = (Math.Max(0.6, time.X(past.End) - left), past.IsOpen ? "open" : "over");
            page.Add($"""<a href="{context.ToAlert(past.Id) ?? "#"}" tabindex="-1">""");
            page.Add($"<title>{context.Time(past.Alert.OnsetTime)}: {past.Alert.Summary}</title>");
            _ = past.IsChange
                ? page.Add($"""<rect class="{style}" x="{left}%" width="{width}%" y="19" height="10"/></a>""")
                : page.Add($"""<circle class="spike" cx="{left}%" cy="24" r="3"/></a>""");
        }

        page.Add($"</svg>");
    }
}
