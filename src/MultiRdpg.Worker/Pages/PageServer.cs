using Microsoft.AspNetCore.Http;
using MultiRdpg.Formats;
using MultiRdpg.Reports;
using MultiRdpg.Reports.Alerts;
using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pages;

/// <summary>Answers a request with a page.</summary>
internal sealed class PageServer(WorkerSettings settings, StatusBoard board, Lookups lookups, Warnings warnings)
{
    private const string Title = "MultiRdpg.Monitor";

    private static readonly string[] OnlyForAlerts = ["from", "to", "sort", "minScore"];

    /// <summary>
    /// The front page, or that of a <c>stream</c>, of its <c>node</c> or <c>community</c>, or what <c>find</c> finds.
    /// </summary>
    public async Task ServeRootAsync(HttpContext http)
    {
        var (query, context, body) = (http.Request.Query, Context(root: ""), new Markup());
        if (OnlyForAlerts.Any(query.ContainsKey))
        {
            await ServeAlertsAsync(http, root: "");
        }
        else if (query["stream"] is [{ } name, ..])
        {
            await SendAsync(http, StreamPage(await lookups.StreamAsync(name, http.RequestAborted), name, query, context));
        }
        else
        {
            var (all, find) = (board.Streams(),
                query.Keys.Intersect(["find", "node", "community"]).Select(key => $"{query[key]}").FirstOrDefault(""));
            new FrontPage(find, Number(query, "page"), $"{query["last"]}", Number(query, "names"))
                .Write(body, all, board.Detail, find.Length > 0 ? board.Search(find, all) : null, context);
            await SendAsync(http, new(body, Subject: null, context) { HasHeader = false });
        }
    }

    public Task ServeAlertsAsync(HttpContext http, string root)
    {
        var (query, context, body) = (http.Request.Query, Context(root), new Markup());
        var given = query.ToDictionary(each => each.Key, each => $"{each.Value}");
        try
        {
            var asked = new Parameters(query, settings.Zone).AlertQuery();
            new AlertsPage(asked, given, Number(query, "page"))
                .Write(body, asked.Run(board.Alerts), board.Reach.Gaps(asked, board.Alerts, context), context);
            return SendAsync(http, new(body, "Alerts", context) { Reloads = board.Reach.IsLoading });
        }
        catch (UsageException mistake)
        {
            body.Add($"""<p class="hint warning"><b>▲</b> {mistake.Message}.</p>""");
            new AlertsPage(new(), given, 1).Write(body, found: null, gaps: [], context);
            return SendAsync(http, new(body, "Alerts", context) { Status = StatusCodes.Status400BadRequest, Reloads = false });
        }
    }

    public async Task ServeAlertAsync(HttpContext http, string id)
    {
        var (context, body) = (Context(root: "../"), new Markup());
        if (await lookups.AlertAsync(id, http.RequestAborted) is { } past)
        {
            // Another worker may run with other settings.
            var flags = board.Has(past.Stream) ? OptionText.Flags(settings.DetectorFor(past.Stream)) : [];
            AlertSection.Write(body, past, context, [.. flags]);
            var subject = $"{past.Stream}: {past.Alert.Summary}";
            var mayChange = past.State is AlertState.Open or AlertState.Unknown;
            await SendAsync(http, new(body, subject, context.In(past.Stream, past.Interval)) { Reloads = mayChange });
        }
        else if (board.Reach.MayBringMore)
        {
            body.Add($"<h1>Still looking for this alert</h1><p>This page asks again every few seconds.</p>");
            (http.Response.Headers.RetryAfter, http.Response.Headers["Refresh"]) = ("3", "3");
            await SendAsync(http, new(body, "Still looking", context) { Status = StatusCodes.Status503ServiceUnavailable });
        }
        else
        {
            body.Add($"""<h1>No such alert</h1><p>This worker knows no alert with the id <code>{id}</code>. """);
            body.Add($"""{string.Join(' ', board.Reach.Gaps(new(), board.Alerts, context))}</p>""");
            await SendAsync(http, new(body, "No such alert", context) { Status = StatusCodes.Status404NotFound });
        }
    }

    private static int Number(IQueryCollection query, string name) => int.TryParse(query[name], out var number) ? number : 1;

    private static Page StreamPage(StreamDetail? stream, string name, IQueryCollection query, PageContext context)
    {
        var body = new Markup();
        if (stream is null)
        {
            body.Add($"""<h1>No such stream</h1><p>No worker of this group has a stream named <bdi>{name}</bdi>.</p>""");
            return new(body, name, context) { Status = StatusCodes.Status404NotFound };
        }

        (name, context) = (stream.View.Name, context.In(stream.View.Name, stream.View.Interval));
        if (stream.Gap is { } gap)
        {
            var there = stream.View.Summary?.Worker is { } worker
                ? Markup.Link($"{worker}/{QueryString.Create(query)}", "Ask the worker that had it last.")
                : Markup.Link(null, "The stream's metrics name the worker that has it, as their instance.");
            body.Add($"""<p class="hint gap">{gap} {there}</p>""");
        }

        var (subject, found) = (name, true);
        if (query["node"] is [{ Length: > 0 } node, ..])
        {
            (subject, found) = ($"{node} in {name}", NodePage.Write(body, stream, node, Number(query, "page"), context));
        }
        else if (query["community"] is [{ Length: > 0 } community, ..])
        {
            (subject, found) =
                ($"{community} in {name}", CommunityPage.Write(body, stream, community, Number(query, "page"), context));
        }
        else if (query["find"] is [{ } text, ..])
        {
            body.Add($"<h1>Communities and nodes of {context.StreamLink(name)}</h1>");
            FindSection.WriteNames(body, NameSearch.In(stream, text), text, Number(query, "names"), context);
        }
        else
        {
            StreamSection.Write(body, stream, context, alone: true);
        }

        if (!found && context.HidesInput)
        {
            (subject, body) =
                ("Not found", new Markup().Add($"<h1>Not found</h1><p>The stream shows no such node or community.</p>"));
        }

        // Each reload of another worker's stream would read the state topic.
        return new(body, subject, context)
        {
            Status = found || stream.Network is null ? StatusCodes.Status200OK : StatusCodes.Status404NotFound,
            Reloads = stream.Options is not null || stream.Network is null,
        };
    }

    private PageContext Context(string root) =>
        new(settings.Zone) { Root = root, Now = board.Now, HidesInput = settings.Privacy.HidesInput };

    private Task SendAsync(HttpContext http, Page page)
    {
        var (whole, context, response) = (new Markup(), page.Context, http.Response);
        if (page.HasHeader)
        {
            whole.Add($"""<header class="top"><nav><a href="{context.Root}./">All streams</a> """);
            whole.Add($"""<a href="{context.Root}alerts">All alerts</a></nav>""");
            FindSection.WriteForm(whole, $"{http.Request.Query["find"]}", context);
            whole.Add($"</header>");
        }

        foreach (var warning in warnings.Now())
        {
            whole.Add($"""<p class="hint warning"><b>▲</b> {warning}</p>""");
        }

        if (board.Reach.Notice is { } notice)
        {
            whole.Add($"""<p class="hint notice">{notice}</p>""");
        }

        (response.StatusCode, response.ContentType) = (page.Status, "text/html; charset=utf-8");
        var title = page.Subject is null ? Title : $"{page.Subject} - {Title}";
        return response.WriteAsync(
            PageFrame.Around(whole.Add($"{page.Body}"), title, context, page.Reloads), http.RequestAborted);
    }

    private sealed record Page(Markup Body, string? Subject, PageContext Context)
    {
        public int Status { get; init; } = StatusCodes.Status200OK;

        public bool Reloads { get; init; } = true;

        /// <summary>Whether it starts with the way to the front page, and Find.</summary>
        public bool HasHeader { get; init; } = true;
    }
}
