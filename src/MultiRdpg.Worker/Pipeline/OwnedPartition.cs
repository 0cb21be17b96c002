using System.Diagnostics.CodeAnalysis;
using Confluent.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>A partition from its assignment until it is taken away, as the poll thread sees it.</summary>
[SuppressMessage(
    "Design", "CA1001", Justification = "The work may outlast the assignment, and the source's timers end by themselves.")]
internal sealed class OwnedPartition
{
    private static readonly TimeSpan MinBackoff = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(15);

    private readonly StopSource _stop = new();

    /// <param name="pipeline">The work to start.</param>
    /// <param name="progress">Where reading starts.</param>
    /// <param name="reporter">Is told of its failures and its end.</param>
    /// <param name="after">This worker's previous work on the same partition, which may still be stopping.</param>
    public OwnedPartition(PartitionPipeline pipeline, ReadProgress progress, PartitionReporter reporter, Task? after)
    {
        (Pipeline, Progress) = (pipeline, progress);
        Completion = Task.Run(() => RunAsync(reporter, after ?? Task.CompletedTask));
    }

    public PartitionPipeline Pipeline { get; }

    public ReadProgress Progress { get; }

    public IEnumerable<Problem> Problems => Pipeline.Problems
        .Concat(Progress.Failure is { } cause ? [new(Problem.Input, $"the input cannot be read: {cause}")] : [])
        .Select(problem => problem with { Detail = $"partition {Number}: {problem.Detail}" });

    public int Number => Pipeline.Number;

    public Backlog Backlog => Pipeline.Backlog;

    public Task Completion { get; }

    /// <summary>A computation that is slow to cancel is not waited for.</summary>
    public bool HasStopped => Completion.IsCompleted || IsOverdue;

    public bool IsOverdue => _stop.Tokens.Write.IsCancellationRequested;

    public bool IsPaused { get; set; }

    /// <summary>Set while it is paused after a failed fetch: the timestamp of the failure.</summary>
    public long? FetchFailedAt { get; set; }

    /// <summary>The offset after the brokers' last message, as last heard.</summary>
    public long HighWatermark { get; set; }

    /// <summary>The messages that are unfinished, whether fetched or not.</summary>
    public long? Lag => Backlog.FirstUnfinished is { } first ? Math.Max(Backlog.Count, HighWatermark - first) : null;

    public void Stop(TimeSpan computeFor, TimeSpan writeFor) => _stop.Stop(computeFor, writeFor);

    public void ThrowIfFailed()
    {
        if (Completion.IsFaulted)
        {
            Completion.GetAwaiter().GetResult();
        }
    }

    // A failed write is handled like a crash: drop what is in memory, load the state, and repeat the unfinished messages.
    private async Task RunAsync(PartitionReporter reporter, Task after)
    {
        await after.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var (backoff, before, failure) = (MinBackoff, (long?)null, (Exception?)null);
        try
        {
            while (true)
            {
                try
                {
                    // Not in the catch block, because reporting and waiting can run out of memory too.
                    if (failure is not null)
                    {
                        Pipeline.Fail(reporter.Failed(Number, failure));

                        // With jitter, so that two workers who both take themselves for the owner do not keep fencing each other.
                        backoff = Backlog.FirstUnfinished > before ? MinBackoff : backoff;
                        await Task.Delay(backoff * (0.5 + Random.Shared.NextDouble()), _stop.Tokens.Intake);
                        backoff = TimeSpan.FromTicks(Math.Min(2 * backoff.Ticks, MaxBackoff.Ticks));
                    }

                    (before, failure) = (Backlog.FirstUnfinished, null);
                    await Pipeline.RunAsync(_stop.Tokens);
                    return;
                }
                catch (Exception next)
                    when (next is FencedException or KafkaException { Error.IsFatal: false } || MemoryRetry.MayPass(next))
                {
                    if (failure is not null)
                    {
                        MemoryRetry.Wait();
                    }

                    failure ??= next;
                }
            }
        }
        catch (OperationCanceledException) when (_stop.Tokens.Intake.IsCancellationRequested)
        {
            // What is unfinished stays in Kafka for the next owner.
        }
        finally
        {
            MemoryRetry.Run((reporter, Number), static own => own.reporter.Stopped(own.Number), CancellationToken.None);
        }
    }
}
