using System.Globalization;

namespace MultiRdpg.Reports.Drawing;

/// <summary>What the parts of a page share: where links lead, and how times are written.</summary>
/// <param name="Zone">Of every time on the page.</param>
internal sealed record PageContext(TimeZoneInfo Zone)
{
    /// <summary>
    /// The way from this page to a worker's front page. Links are relative, so that they also work behind a proxy that adds a
    /// path. Null in a report, which has only <see cref="Anchor"/>s.
    /// </summary>
    public string? Root { get; init; }

    /// <summary>In a report, the address of the section of an alert's id or of a stream's name, if there is one.</summary>
    public (Func<string, string?> OfAlert, Func<string, string?> OfStream) Anchor { get; init; } = (_ => null, _ => null);

    /// <summary>The stream that this part of the page is about, and so the one whose nodes it names.</summary>
    public string? Stream { get; init; }

    /// <summary>The stream's interval. If it is below a day, midnight is written as a time too.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>The clock; null in a report.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>Whether what was typed must not come back unless it is known, since it may name a person.</summary>
    public bool HidesInput { get; init; }

    /// <summary>Whether the streams go on, so that their status matters and the newest alerts come first.</summary>
    public bool Live => Root is not null;

    public string ZoneName => Zone.Id;

    /// <summary>The query of an address, without the parameters that have no value.</summary>
    public static string Query(params IEnumerable<(string Name, object? Value)> parameters) => "?" + string.Join(
        '&',
        parameters.Where(each => each.Value is not null).Select(
            each => $"{each.Name}={Uri.EscapeDataString(Convert.ToString(each.Value, CultureInfo.InvariantCulture)!)}"));

    public PageContext In(string stream, TimeSpan? interval) => this with { Stream = stream, Interval = interval };

    public string Time(DateTimeOffset time)
    {
        var local = TimeZoneInfo.ConvertTime(time, Zone);
        var format = local.Ticks % TimeSpan.TicksPerMinute != 0 ? "yyyy-MM-dd HH:mm:ss.FFF"
            : local.TimeOfDay != TimeSpan.Zero || Interval < TimeSpan.FromHours(23) ? "yyyy-MM-dd HH:mm"
            : "yyyy-MM-dd";
        return local.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>From one time to another, or just one if they are the same.</summary>
    public string Span(DateTimeOffset from, DateTimeOffset to) => from == to ? Time(from) : $"{Time(from)} to {Time(to)}";

    public string? ToAlert(string id) => Live ? $"{Root}alerts/{Uri.EscapeDataString(id)}" : Anchor.OfAlert(id);

    public string? ToStream(string name) => Live ? Root + Query(("stream", name)) : Anchor.OfStream(name);

    public string? ToNode(string id) => Live ? Root + Query(("stream", Stream), ("node", id)) : null;

    public string? ToCommunity(string key) => Live ? Root + Query(("stream", Stream), ("community", key)) : null;

    /// <summary>The list of alerts, under these filters.</summary>
    public string ToAlerts(params IEnumerable<(string Name, object? Value)> filters) => $"{Root}alerts{Query(filters)}";

    public Markup AlertLink(string id, string text) => Markup.Link(ToAlert(id), text);

    public Markup StreamLink(string name) => Markup.Link(ToStream(name), name);

    public Markup NodeLink(string id) => Markup.Link(ToNode(id), id);

    /// <summary>A part of a community has no id, and so no page.</summary>
    public Markup CommunityLink(string? id, string name) => Markup.Link(id is null ? null : ToCommunity(id), name);
}
