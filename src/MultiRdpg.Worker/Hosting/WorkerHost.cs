using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using Prometheus;

namespace MultiRdpg.Worker.Hosting;

/// <summary>Starts and stops the HTTP server, the connection to Kafka, and the loops of <see cref="WorkerServices"/>.</summary>
internal sealed class WorkerHost : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly KafkaConnection _connection;
    private readonly BackgroundService[] _loops;

    public WorkerHost(WorkerSettings settings, ILoggerFactory logs, TimeProvider? clock = null)
    {
        (Settings, Log) = (settings, logs.CreateLogger(LogLines.Category));

        // The empty builder reads no settings of its own, so nothing but ours decides where the server listens.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(settings.Http.Listen));
        builder.Services.AddSingleton(logs).AddSingleton(Log).AddSingleton<IHostLifetime, CommandLifetime>()
            .AddWorker(settings, clock);
        _app = builder.Build();
        _connection = Get<KafkaConnection>();
        Get<Health>().AddProblems(() => _connection.Problems);

        // A worker shows the same families of metrics whether or not it reads events.
        Get<EventMetrics>();
        _loops = [.. _app.Services.GetServices<BackgroundService>()];
        Get<Endpoints>().MapTo(_app);
    }

    public WorkerSettings Settings { get; }

    public ILogger Log { get; }

    /// <summary>The address of the status page, once started.</summary>
    public string Url => $"{_app.Urls.First()}/";

    public T Get<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    /// <exception cref="UsageException">The address cannot be listened on.</exception>
    public async Task StartAsync()
    {
        // Computations occupy threads of the pool, which must have some left for the probes.
        ThreadPool.GetMinThreads(out var threads, out var ports);
        ThreadPool.SetMinThreads(Math.Max(threads, Settings.Parallelism + (2 * Environment.ProcessorCount) + 4), ports);
        try
        {
            await _app.StartAsync();
        }
        catch (Exception refused) when (refused is IOException or SocketException)
        {
            throw new UsageException(
                $"cannot listen on {Settings.Http.Listen}: {refused.GetBaseException().Message}; "
                + "choose another address with --http",
                refused);
        }

        var (url, shown) = (Url, Settings.ToJson(indented: false));
        AddressMetric.Publish(Get<IMetricFactory>(), Settings.Http, url);
        Log.Serving(url);
        Log.Settings(shown);

        // Only now, because a worker that cannot listen must not disturb the group by joining it.
        await Task.WhenAll(_loops.Prepend(_connection).Select(loop => loop.StartAsync(CancellationToken.None)));
    }

    /// <summary>Runs until <paramref name="stop"/> or a failure, stops within the deadline, and throws that failure.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var work = _loops.Prepend(_connection).Select(loop => loop.ExecuteTask!).ToList();
        await foreach (var ended in Task.WhenEach(work.Append(Task.Delay(Timeout.Infinite, stop))))
        {
            if (!ended.IsCompletedSuccessfully)
            {
                break;
            }
        }

        Get<Health>().Stop();
        if (stop.IsCancellationRequested)
        {
            Log.Stopping();
        }

        // The loops write and the probes answer until the work in hand is finished.
        await Task.Yield();
        using var deadline = new CancellationTokenSource(Settings.ShutdownTimeout);
        await Task.WhenAll(_loops.Select(loop => loop.StopAsync(deadline.Token)));
        await (deadline.IsCancellationRequested ? Task.CompletedTask : _connection.StopAsync(deadline.Token));
        await _app.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!work.TrueForAll(task => task.IsCompleted))
        {
            Log.DeadlinePassed(Duration.Spell(Settings.ShutdownTimeout));
        }

        await (work.Find(task => task.Exception?.InnerException is not (null or OperationCanceledException))
            ?? Task.CompletedTask);
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    /// <summary>The command handles the signals, so the host must not.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
