using System.Security.Cryptography;
using System.Text;
using MultiRdpg.Reports.Drawing;

namespace MultiRdpg.Reports;

/// <summary>
/// The head and footer of every page. A page loads nothing, and runs no script but the one that reloads it. Its policy
/// enforces both.
/// </summary>
internal static class PageFrame
{
    private static readonly Markup Style = Markup.FromResource("page.css");
    private static readonly Markup Reload = Markup.Trusted(Markup.FromResource("reload.js").ToString().ReplaceLineEndings("\n"));
    private static readonly string ReloadHash =
        Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Reload.ToString())));

    /// <param name="body">The page.</param>
    /// <param name="title">Its title.</param>
    /// <param name="context">Its zone and its time; null if it has no times.</param>
    /// <param name="reloads">Whether it reloads by itself.</param>
    public static string Around(Markup body, string title, PageContext? context = null, bool reloads = false)
    {
        var asOf = context?.Now is { } now ? context.Time(now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond))) : null;
        var footer = new Markup().Add($"MultiRdpg.Monitor {typeof(PageFrame).Assembly.GetName().Version?.ToString(3)}.");
        footer.Add($"{(context is null ? "" : $" Times are in {context.ZoneName}.")}{(asOf is null ? "" : $" As of {asOf}.")}");
        if (reloads)
        {
            footer.Add($"""<p class="hint paused" hidden>Not reloading while you use this page. <a href="">Reload</a></p>""");
            footer.Add($"<script>{Reload}</script>");
        }

        return new Markup().Add($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self';
                script-src 'sha256-{ReloadHash}'">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Style}</style>
            </head>
            <body>
            <main>{body}</main>
            <footer>{footer}</footer>
            </body>
            </html>

            """).ToString();
    }
}
