using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using Prometheus;

namespace MultiRdpg.Worker.Pages;

/// <summary>The worker's HTTP interface. It only reads. The probes and the metrics never wait for Kafka or for a page.</summary>
internal sealed class Endpoints(
    WorkerSettings settings, PageServer pages, Health health, CollectorRegistry registry) : IDisposable
{
    // However many ask, the pages and the API take two threads at most from the detector.
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 2, QueueLimit = 100 });

    public void MapTo(IApplicationBuilder app)
    {
        // Only the API goes through routing, which takes a moment to set up at the first request.
        app.MapWhen(IsApi, api => api
            .Use(next => http => Read(http, _ => GuardedAsync(http, next)))
            .UseRouting()
            .UseEndpoints(ApiRoutes.Map)
            .Run(http =>
                RefuseAsync(http, StatusCodes.Status404NotFound, $"not found; {ApiRoutes.Description} lists the paths")));
        app.Run(http => Read(http, ServeAsync));
    }

    public void Dispose() => _turns.Dispose();

    private static bool IsApi(HttpContext http) =>
        http.Request.Path.StartsWithSegments(ApiRoutes.Prefix, StringComparison.Ordinal);

    private static Task Read(HttpContext http, RequestDelegate serve)
    {
        if (HttpMethods.IsGet(http.Request.Method) || HttpMethods.IsHead(http.Request.Method))
        {
            return serve(http);
        }

        http.Response.Headers.Allow = "GET, HEAD";
        return RefuseAsync(http, StatusCodes.Status405MethodNotAllowed, "only GET and HEAD are served");
    }

    private static Task ProbeAsync(HttpContext http, string? problem) =>
        TextAsync(http, problem is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable, problem ?? "ok");

    private static Task RefuseAsync(HttpContext http, int status, string reason) =>
        IsApi(http) ? ApiRoutes.RefuseAsync(http, status, reason) : TextAsync(http, status, reason);

    private static Task TextAsync(HttpContext http, int status, string text)
    {
        (http.Response.StatusCode, http.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return http.Response.WriteAsync($"{PlainText.Escape(text)}\n", http.RequestAborted);
    }

    private Task ServeAsync(HttpContext http)
    {
        var path = http.Request.Path.Value ?? "";
        return path.TrimEnd('/') switch
        {
            "/metrics" => MetricsAsync(http),
            "/healthz" => ProbeAsync(http, health.LivenessFailure),
            "/readyz" => ProbeAsync(http, health.NotReadyReason),
            Runbook.Path => Runbook.ServeAsync(http),
            "" => GuardedAsync(http, pages.ServeRootAsync),
            "/alerts" => GuardedAsync(http, _ => pages.ServeAlertsAsync(http, root: path.EndsWith('/') ? "../" : "")),
            _ when path.Split('/') is ["", "alerts", { Length: > 0 } id] =>
                GuardedAsync(http, _ => pages.ServeAlertAsync(http, id)),
            _ => TextAsync(
                http, StatusCodes.Status404NotFound,
                $"not found; there are /, /alerts, /alerts/ID, {ApiRoutes.Description}, /metrics, /healthz and /readyz"),
        };
    }

    // Everything that can name a stream or a node goes through here.
    private async Task GuardedAsync(HttpContext http, RequestDelegate serve)
    {
        (http.Response.Headers.CacheControl, http.Response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
        if (!settings.Http.Pages)
        {
            await RefuseAsync(http, StatusCodes.Status404NotFound, "the pages are off; set Http:Pages to true to serve them");
            return;
        }

        if (settings.Http.Password is { } password && !BasicLogin.Matches(http.Request.Headers.Authorization, password))
        {
            http.Response.Headers.WWWAuthenticate = BasicLogin.Challenge;
            await RefuseAsync(http, StatusCodes.Status401Unauthorized, "the pages need the password; any user name will do");
            return;
        }

        using var turn = await _turns.AcquireAsync(1, http.RequestAborted);
        await (turn.IsAcquired
            ? serve(http)
            : RefuseAsync(http, StatusCodes.Status503ServiceUnavailable, "too many requests are waiting; ask again"));
    }

    private Task MetricsAsync(HttpContext http)
    {
        http.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return registry.CollectAndExportAsTextAsync(http.Response.Body, http.RequestAborted);
    }
}
