using MultiRdpg.Reports.Alerts;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports;

/// <summary>The alerts of any range of dates, with the form that asks for them.</summary>
/// <param name="Query">What was asked.</param>
/// <param name="Given">The same as it was typed, by the names of the parameters.</param>
/// <param name="Number">The page, from 1.</param>
internal sealed record AlertsPage(AlertQuery Query, IReadOnlyDictionary<string, string> Given, int Number)
{
    public const int Listed = 100;

    /// <param name="page">Where to write it.</param>
    /// <param name="found">The answer; null if the question was wrong.</param>
    /// <param name="gaps">What is not known.</param>
    /// <param name="context">Where links lead.</param>
    public void Write(Markup page, PastAlert[]? found, IEnumerable<string> gaps, PageContext context)
    {
        var noun = Query.Kind switch { AlertKind.Spike => "spike", _ => "alert" };
        var title = found is null ? "Alerts" : found.Length == 0 ? $"No {noun}s found" : Readable.Count(found.Length, noun);
        page.Add($"<h1>{title}</h1>");
        WriteForm(page, context, showsNode: !context.HidesInput || found is [_, ..]);
        foreach (var gap in gaps)
        {
            page.Add($"""<p class="facts gap">{gap}</p>""");
        }

        var pager = new Pager(Number, found?.Length ?? 0, Listed);
        AlertList.Write(page, pager.Of(found ?? []), context);
        pager.Write(page, other => context.ToAlerts(
            [.. Given.Where(each => each.Key != "page").Select(each => (each.Key, (object?)each.Value)), ("page", other)]));
    }

    private void WriteForm(Markup page, PageContext context, bool showsNode)
    {
        page.Add($"""<form class="filters" action="{context.Root}alerts">""");
        Field("From", "from", "2024-03-04");
        Field("Before", "to", "2024-03-11 12:00");
        Field("Stream", "stream", "any");
        Field("Node", "node", "any");
        Field("Community", "community", "any");
        Field("Score at least", "minScore", "0");
        Choice("Kind", "kind", ("", "all but spikes"), ("change", "changes"), ("recovery", "recoveries"), ("spike", "spikes"));
        Choice("Impact", "impact", ("", "any"), ("major", "major"), ("minor", "minor"));
        Choice("State", "state", ("", "any"), ("open", "still going on"), ("recovered", "recovered"),
            ("new-normal", "the new normal"));
        Choice("First", "sort", ("", "the newest"), ("score", "the highest score"));
        page.Add($"<button>Show</button></form>");

        void Field(string label, string name, string example)
        {
            var value = name == "node" && !showsNode ? "" : Given.GetValueOrDefault(name);
            page.Add($"""<label>{label} <input name="{name}" value="{value}" placeholder="{example}"></label>""");
        }

        void Choice(string label, string name, params (string Value, string Text)[] options)
        {
            page.Add($"""<label>{label} <select name="{name}">""");
            foreach (var (value, text) in options)
            {
                page.Add(
                    $"""<option value="{value}" {(value == Given.GetValueOrDefault(name) ? "selected" : "")}>{text}</option>""");
            }

            page.Add($"</select></label>");
        }
    }
}
