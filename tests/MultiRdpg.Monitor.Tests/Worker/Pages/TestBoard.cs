using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Monitor.Tests.Worker.Pages;

/// <summary>A worker's pages without Kafka or a server. Its clock stands at the time of the newest result.</summary>
internal sealed class TestBoard : TimeProvider, IDisposable
{
    private readonly ServiceProvider _parts;

    public TestBoard(params string[] settings)
    {
        _parts = new ServiceCollection().AddSingleton<ILogger>(NullLogger.Instance).AddWorker(TestStreams.WorkerWith(settings))
            .AddSingleton<TimeProvider>(this).BuildServiceProvider();
        Board.Reach = new() { IsLoading = false };
    }

    public DateTimeOffset Now { get; set; } = TestStreams.TimeOf(0);

    public StatusBoard Board => Get<StatusBoard>();

    public T Get<T>()
        where T : notnull => _parts.GetRequiredService<T>();

    public override DateTimeOffset GetUtcNow() => Now;

    public void Show(Result result, DetectorState? state = null)
    {
        Now = result.Time > Now ? result.Time : Now;
        Board.Show(new Checkpoint(state ?? new(result.Sequence + 1, [], default), 0, [], result, Now, null, ""));
    }

    /// <summary>The page at an address such as <c>?stream=mail</c>, <c>alerts?sort=score</c> or <c>alerts/ID</c>.</summary>
    public async Task<(int Status, string Html)> GetAsync(string address)
    {
        var (path, query) = address.Split('?', 2) is [var before, var after] ? (before, $"?{after}") : (address, "");
        using var body = new MemoryStream();
        var (http, pages) =
            (new DefaultHttpContext { Request = { QueryString = new(query) }, Response = { Body = body } }, Get<PageServer>());
        await (path.Split('/') switch
        {
            [_, var id] => pages.ServeAlertAsync(http, id),
            ["alerts"] => pages.ServeAlertsAsync(http, root: ""),
            _ => pages.ServeRootAsync(http),
        });
        return (http.Response.StatusCode, Encoding.UTF8.GetString(body.ToArray()));
    }

    public async Task<string> TextAsync(string address) => WebUtility.HtmlDecode((await GetAsync(address)).Html);

    public void Dispose() => _parts.Dispose();
}
