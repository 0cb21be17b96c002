using MultiRdpg.Reports.Communities;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Alerts;

/// <summary>One alert in full, in the order of a reader's questions: what, when, is it over, who, and how do we know.</summary>
internal static class AlertSection
{
    /// <param name="page">Where to write it.</param>
    /// <param name="past">The alert.</param>
    /// <param name="context">Where links lead.</param>
    /// <param name="settings">Its stream's settings, if they are known and not shown elsewhere on the page.</param>
    /// <param name="number">A change's number in a report.</param>
    public static void Write(
        Markup page, PastAlert past, PageContext context, IReadOnlyList<string>? settings = null, int? number = null)
    {
        context = context.In(past.Stream, context.Interval ?? past.Interval);
        var (alert, heading) = (past.Alert, context.Live ? "h1" : "h3");
        page.Add($"""<article class="{(context.Live ? "alone" : "alert")}" id="alert-{alert.Id}"><p class="badges">""");
        if (number is { } place)
        {
            page.Add($"""<span class="number">{place}</span> """);
        }

        page.Add($"""{AlertText.Badges(past, context.Live)}</p><{heading} class="summary">""");
        page.Add($"{LinkedSummary.Of(past, context)}</{heading}>");
        WriteTimes(page, past, context);
        page.Add($"{AlertText.Chips(past, context)}");
        WritePeriods(page, past, context);
        WriteEvidence(page, past, context);
        SubjectList.Write(page, alert, context);
        WriteTests(page, past, context, settings);
        page.Add($"</article>");
    }

    private static void WriteTimes(Markup page, PastAlert past, PageContext context)
    {
        var alert = past.Alert;
        var word = alert.Kind switch { AlertKind.Spike => "At", AlertKind.Recovery => "Back since", _ => "Began" };
        page.Add($"""<p class="when">{word} <b class="date">{context.Time(alert.OnsetTime)}</b> {context.ZoneName}""");
        if (context.Live)
        {
            page.Add($" in <b>{context.StreamLink(past.Stream)}</b>");
        }

        var (end, lasted) = (context.Time(past.End), AlertText.Duration(past.End - alert.OnsetTime));
        _ = past switch
        {
            { Recovery: { } recovery } =>
                page.Add($""". Recovered <b class="date">{context.AlertLink(recovery.Id, end)}</b>, after {lasted}.</p>"""),
            { State: AlertState.Open } => page.Add($""". Not over as of <b class="date">{end}</b>, {lasted} later.</p>"""),
            { State: AlertState.Unknown } =>
                page.Add($""". It was open on <b class="date">{end}</b>. No later result of its stream is known.</p>"""),
            { State: AlertState.NewNormal } => page.Add($". It did not recover, and now counts as normal.</p>"),
            { Alert.Resolves: { } id } => page.Add($". This ends {context.AlertLink(id, "an earlier alert")}.</p>"),
            { PartOf: { } id } => page.Add($". It lasted, and became {context.AlertLink(id, "an alert")}.</p>"),
            _ => page.Add($".</p>"),
        };
    }

    // The figures are those of the day on which it was raised, however long it has lasted since.
    private static void WritePeriods(Markup page, PastAlert past, PageContext context)
    {
        if (past.Alert is { Before: { } before, After: { } after })
        {
            page.Add($"""<p class="facts periods">Its figures compare {AlertText.Period(after, context)} """);
            page.Add($"with {AlertText.Period(before, context)}.</p>");
        }
        else if (past.Result is not null)
        {
            page.Add($"""<p class="facts periods">Its figures compare {context.Span(past.Alert.OnsetTime, past.Raised)} """);
            page.Add($"with the snapshots before.</p>");
        }
    }

    private static void WriteEvidence(Markup page, PastAlert past, PageContext context)
    {
        var alert = past.Alert;
        if (alert.Evidence is not { } evidence)
        {
            var cause = past.Result is null ? "Only its summary can be read at present" : "It was raised without evidence";
            page.Add($"""<p class="facts">{cause}, so this alert has no charts.</p>""");
            return;
        }

        CommunityPictures.WriteComparison(page, alert, context);
        SeriesCharts.Write(page, past, evidence, context);

        // What happens to a community does not show in ten pairs.
        var pairs = PairChange.Of(alert);
        var showsPairs = alert.Event is null && pairs.Any(pair => pair.Kind != PairKind.Kept);
        if (showsPairs)
        {
            page.Add($"""<div class="explanation part">""");
            if (alert.TopEdges.Count > 0)
            {
                PairTable.Write(page, "Pairs that changed most", alert, pairs.Take(alert.TopEdges.Count), context);
            }

            NeighbourhoodPicture.Write(page, alert, pairs, context);
            page.Add($"</div>");
        }

        if (pairs.Length > (showsPairs ? alert.TopEdges.Count : 0))
        {
            page.Add($"<details><summary>{Readable.Count(pairs.Length, "pair")} at the nodes that changed most</summary>");
            PairTable.Write(page, "Pairs", alert, pairs, context);
            page.Add($"</details>");
        }
    }

    private static void WriteTests(Markup page, PastAlert past, PageContext context, IReadOnlyList<string>? settings)
    {
        page.Add($"<details><summary>The model and the tests</summary><dl>");
        if (past.Result is { } result)
        {
            var snapshots = Readable.Count(result.Sequence - past.Alert.OnsetSequence + 1, "snapshot");
            page.Add($"<dt>Found<dd>{context.Time(result.Time)}, after {snapshots}");
            page.Add($"{(past.Alert.Signal is { } signal ? $", by the signal \"{signal}\"" : "")}");
            page.Add($"<dt>That snapshot<dd>{Readable.Count(result.Nodes, "node")}, {Readable.Count(result.Edges, "edge")}");
            if (result.Change is { } change)
            {
                page.Add($"<dt>Change test<dd>p = {Readable.PValue(change.PValue)}, effect {change.Effect:0.00}");
            }

            if (result.Homogeneity is { } test)
            {
                page.Add($"<dt>Homogeneity test<dd>p = {Readable.PValue(test.PValue)}, T = {Quantity.Text(test.Statistic)}");
            }

            page.Add($"<dt>Model<dd>{Readable.Count(result.Dimension, "dimension")} over ");
            page.Add(
                $"{Readable.Count(result.Window, "snapshot")}; Λ = {string.Join(", ", result.Lambda.Select(Quantity.Text))}");
        }

        if (settings is [_, ..])
        {
            page.Add($"<dt>Settings now<dd>{SettingsText.Of(settings)}");
        }

        page.Add($"<dt>Id<dd><code>{past.Id}</code></dl></details>");
    }
}
