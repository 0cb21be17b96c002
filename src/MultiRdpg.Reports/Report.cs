using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Reports;

/// <summary>The page of <c>replay --report</c>.</summary>
/// <param name="source">The name of what was replayed.</param>
/// <param name="optionsFor">What each stream's detector runs with.</param>
internal sealed class Report(string source, Func<string, DetectorOptions> optionsFor)
{
    public const int StreamsCharted = 50;
    public const int StreamsListed = 1000;
    public const int AlertsInFull = 200;
    public const int SpikesInFull = 50;

    private readonly Histories _histories = new(Histories.PointsInAll, optionsFor);
    private readonly AlertLog _alerts = new();

    public void Add(Result result)
    {
        _histories.Add(result);
        _alerts.Add(result, result.Time);
    }

    /// <param name="networkOf">A stream's last snapshots, for the pictures of its communities.</param>
    public string Render(Func<string, KeptNetwork?>? networkOf = null)
    {
        var all = StreamView.ByUrgency(_histories, _alerts, now: null);
        var listed = all.Take(StreamsListed).Select(stream => stream.WithPoints(_histories)).ToList();
        var charted = listed.Take(StreamsCharted).ToList();
        var anchors = charted.Index().ToDictionary(stream => stream.Item.Name, stream => $"stream{stream.Index + 1}");
        var changes = charted.SelectMany(stream => stream.Changes.TakeLast(StreamSection.MostAlerts)).ToList();
        var spikes = charted.SelectMany(stream => stream.Spikes).OrderBy(past => past.Raised).TakeLast(SpikesInFull);
        var inFull = changes.OrderBy(past => past.Raised).TakeLast(AlertsInFull).Concat(spikes).Select(past => past.Id)
            .ToHashSet();
        var context = new PageContext(all.Length > 0 ? optionsFor(all[0].Name).Zone : TimeZoneInfo.Utc)
        {
            Anchor = (
                id => inFull.Contains(id) ? $"#alert-{id}" : null,
                name => anchors.TryGetValue(name, out var anchor) ? $"#{anchor}" : null),
        };

        var page = new Markup().Add($"<h1>Network changes in <bdi>{source}</bdi></h1>");
        if (all.Length != 1)
        {
            page.Add($"""<p class="facts">{StreamTimeline.Totals(all)} Those that changed last come first.""");
            page.Add($"{(all.Length > StreamsCharted ? $" The first {StreamsCharted} are charted." : "")}");
            page.Add($"{(all.Length > StreamsListed ? $" The first {StreamsListed:N0} are listed." : "")}");
            page.Add($"{(changes.Count > AlertsInFull ? $" The last {AlertsInFull} alerts are explained in full." : "")}");
            page.Add($"{(all.Length > StreamsCharted ? " replay --json gives every result." : "")}</p>");
        }

        if (StreamTimeline.Spans(listed) is { Length: > 1 } spans)
        {
            var time = TimeScale.Of(spans.Min(span => span.First), spans.Max(span => span.Last), context.Zone);
            StreamTimeline.Write(page, listed, time, context);
        }

        foreach (var (stream, options) in charted.Select(stream => (stream, optionsFor(stream.Name))))
        {
            var detail = new StreamDetail(stream, networkOf?.Invoke(stream.Name), options, [.. OptionText.Flags(options)]);
            StreamSection.Write(page, detail, context, anchors[stream.Name]);
        }

        return PageFrame.Around(page, $"Network changes in {source}", context);
    }
}
