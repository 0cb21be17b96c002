using MultiRdpg.Monitor.Replay;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Hosting;

namespace MultiRdpg.Monitor.Demo;

/// <summary>Runs the demo from the first snapshot to the summary, and on from there if it is to serve.</summary>
/// <param name="host">A worker that has been started.</param>
/// <param name="json">Whether standard output is for a program.</param>
/// <param name="serve">Whether to go on until interrupted.</param>
internal sealed class DemoShow(WorkerHost host, bool json, bool serve)
{
    // For each simulated snapshot, so that a person can follow.
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(0.2);

    /// <param name="story">What to send as raw events.</param>
    /// <param name="snapshots">What to publish, if there is no story.</param>
    /// <param name="interrupted">Ctrl+C.</param>
    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(DemoStory? story, IEnumerable<Snapshot> snapshots, CancellationToken interrupted)
    {
        using var output = new ReplayOutput(json, outliveReader: serve);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        var alerts = new List<Result>();
        var run = new DemoRun(host, Show);
        var (working, reading) = (host.RunAsync(over.Token), run.ReadAsync(over.Token));
        var sending = story is not null
            ? run.SendEventsAsync(story, json ? TimeSpan.Zero : Pace, over.Token)
            : Task.Delay(Timeout.Infinite, over.Token);
        var answered = story is not null
            ? run.UntilAnsweredAsync(DemoStory.Snapshots, over.Token)
            : run.PublishAsync(snapshots, over.Token);
        try
        {
            await await Task.WhenAny(answered, sending, working, reading);
            interrupted.ThrowIfCancellationRequested();
            Summarise();
            if (serve)
            {
                Console.Error.WriteLine(
                    $"All results are in. Still serving {host.Url} and Kafka at {host.Settings.Kafka.Brokers}; "
                    + "Ctrl+C ends.");
                await await Task.WhenAny(sending, working, reading);
            }
        }
        finally
        {
            await over.CancelAsync();
            await Task.WhenAll(sending, working, reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return run.DeadLetters > 0 && !serve ? 1 : 0;

        void Show(Result result)
        {
            // On a slow machine a further snapshot can close before the demo ends.
            if (story is not null && !serve && result.Time >= story.End)
            {
                return;
            }

            lock (output)
            {
                output.Print(result);
                if (story is not null && result.Alert is not null)
                {
                    alerts.Add(result);
                }
            }
        }

        void Summarise()
        {
            lock (output)
            {
                output.PrintSummary();
                if (story is not null)
                {
                    (json ? Console.Error : Console.Out)
                        .WriteLine(string.Join(Environment.NewLine, ["", "Planted:", .. story.Compare(alerts)]));
                }
            }
        }
    }
}
