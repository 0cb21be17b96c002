using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Reports.Alerts;

/// <summary>The words for an alert that its page and the lists share.</summary>
internal static class AlertText
{
    /// <summary>Its state, impact and score. Each is a word and a shape, so it needs no colour.</summary>
    /// <param name="past">The alert.</param>
    /// <param name="live">Whether the stream goes on. A report's has ended.</param>
    public static Markup Badges(PastAlert past, bool live)
    {
        var (style, words) = (past.Alert.Kind, past.State) switch
        {
            (AlertKind.Spike, _) => ("spike", past.PartOf is null ? "◆ one odd snapshot" : "◆ the start of a change"),
            (AlertKind.Recovery, _) => ("recovered", "✓ recovery"),
            (_, AlertState.Open) => ("change", live ? "▲ still going on" : "▲ open at the end"),
            (_, AlertState.Recovered) => ("recovered", "✓ recovered"),
            (_, AlertState.NewNormal) => ("normal", "● the new normal"),
            (_, AlertState.Unknown) => ("unknown", "○ outcome not known"),
            _ => ("normal", "● past change"),
        };
        var badges = new Markup().Add($"""<span class="status {style}">{words}</span>""");

        // An alert from before there were incidents has no impact, and reads as minor.
        if (past.IsChange && (past.State != AlertState.Untracked || past.Alert.Signal is not null))
        {
            var impact = past.Alert.Impact == Impact.Major ? "major" : "minor";
            badges.Add($""" <span class="status {impact}">{impact}</span>""");
        }

        return past.Alert is { Score: { } score, Kind: not AlertKind.Recovery }
            ? badges.Add($""" <span class="status score">score {score}</span>""")
            : badges;
    }

    /// <summary>The largest unit of which there are two, or seconds.</summary>
    public static string Duration(TimeSpan span) =>
        span.TotalDays >= 2 ? Readable.Count((long)span.TotalDays, "day")
        : span.TotalHours >= 2 ? Readable.Count((long)span.TotalHours, "hour")
        : span.TotalMinutes >= 2 ? Readable.Count((long)span.TotalMinutes, "minute")
        : Readable.Count((long)span.TotalSeconds, "second");

    public static string Period(ComparedPeriod period, PageContext context) =>
        $"{context.Span(period.From, period.To)} ({Readable.Count(period.Snapshots, "snapshot")}"
        + $"{(period.LeftOut.Count > 0 ? $"; {period.LeftOut.Count:N0} more left out" : "")})";

    /// <summary>
    /// The alert's communities, or else its first nodes, each with its mean degree before and since if that moved.
    /// </summary>
    public static Markup Chips(PastAlert past, PageContext context, int most = int.MaxValue)
    {
        var (alert, list) = (past.Alert, new Markup());
        foreach (var community in alert.Communities.Take(most))
        {
            list.Add($"""<li><b class="name">{context.CommunityLink(community.Id, community.Name)}</b> """);
            list.Add($"<span>{Readable.Count(community.Size, "member")}</span></li>");
        }

        foreach (var node in alert.TopNodes.Take(alert.Communities.Count > 0 ? 0 : most))
        {
            var (before, after) = ($"{node.Before:#,0.#}", $"{node.After:#,0.#}");
            list.Add($"""<li><b class="name">{context.NodeLink(node.Id)}</b>""");
            list.Add($" <span>{(before == after ? "" : $"partners {before} → {after}")}</span></li>");
        }

        return new Markup().Add($"""<ul class="nodes">{list}</ul>""");
    }
}
