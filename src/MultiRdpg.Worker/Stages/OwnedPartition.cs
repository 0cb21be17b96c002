using System.Diagnostics.CodeAnalysis;
using Confluent.Kafka;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Stages;

/// <summary>A partition from its assignment until it is taken away, as the poll thread sees it.</summary>
[SuppressMessage(
    "Design", "CA1001", Justification = "The work may outlast the assignment, and the source's timers end by themselves.")]
internal sealed class OwnedPartition
{
    private static readonly TimeSpan MinBackoff = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(15);

    private readonly StopSource _stop = new();
    private readonly IPartitionWork _work;
    private readonly WorkFailures _failures;

    /// <param name="input">The topic and the partition.</param>
    /// <param name="work">The work to start.</param>
    /// <param name="progress">Where reading starts.</param>
    /// <param name="failures">Is told of the work's failures.</param>
    /// <param name="after">This worker's previous work on the same partition, which may still be stopping.</param>
    public OwnedPartition(TopicPartition input, IPartitionWork work, ReadProgress progress, WorkFailures failures, Task? after)
    {
        (Input, _work, Inbox, Progress, _failures) = (input, work, work.Inbox, progress, failures);
        Completion = Task.Run(() => RunAsync(after ?? Task.CompletedTask));
    }

    public TopicPartition Input { get; }

    public int Number => Input.Partition;

    public IInbox Inbox { get; }

    public ReadProgress Progress { get; }

    public PartitionStatus Status { get; } = new();

    public IEnumerable<Problem> Problems => Status.Problems
        .Concat(Progress.Failure is { } cause ? [new(Problem.Input, $"the input cannot be read: {cause}")] : [])
        .Select(problem => problem with { Detail = $"{_failures.Place(Number)}: {problem.Detail}" });

    public Task Completion { get; }

    /// <summary>A computation that is slow to cancel is not waited for.</summary>
    public bool HasStopped => Completion.IsCompleted || IsOverdue;

    public bool IsOverdue => _stop.Tokens.Write.IsCancellationRequested;

    public bool IsPaused { get; set; }

    /// <summary>
    /// Whether the consumer has delivered anything, if only the end. Until then it must not be moved: librdkafka may still be
    /// looking up the offset to start from, and would ask again and jump there after the move.
    /// </summary>
    public bool HasPosition { get; set; }

    /// <summary>Set while it is paused after a failed fetch: the timestamp of the failure.</summary>
    public long? FetchFailedAt { get; set; }

    /// <summary>The uptime at which <see cref="EndWatch"/> last asked for its end.</summary>
    public long EndAskedAt { get; set; }

    /// <summary>The messages that are unfinished, whether fetched or not.</summary>
    public long? Lag => (Inbox.OffsetToCommit ?? Inbox.Reached - Inbox.Count) is { } first
        ? Math.Max(Inbox.Count, Math.Max(Progress.End ?? 0, Inbox.Reached ?? 0) - first)
        : null;

    public void Stop(TimeSpan computeFor, TimeSpan writeFor) => _stop.Stop(computeFor, writeFor);

    public void ThrowIfFailed()
    {
        if (Completion.IsFaulted)
        {
            Completion.GetAwaiter().GetResult();
        }
    }

    // A failure is handled like a crash: drop what is in memory, load the state, and repeat the unfinished messages.
    private async Task RunAsync(Task after)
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
                        Status.IsRunning = false;
                        Status.Block(_failures.Report(Number, failure));

                        // With jitter, so that two workers who both take themselves for the owner do not keep fencing each other.
                        backoff = Inbox.OffsetToCommit > before ? MinBackoff : backoff;
                        await Task.Delay(backoff * (0.5 + Random.Shared.NextDouble()), _stop.Tokens.Intake);
                        backoff = TimeSpan.FromTicks(Math.Min(2 * backoff.Ticks, MaxBackoff.Ticks));
                    }

                    (before, failure) = (Inbox.OffsetToCommit, null);
                    await _work.RunAsync(Status, _stop.Tokens);
                    return;
                }
                catch (Exception next) when (WorkFailures.MayPass(next))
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
            MemoryRetry.Run(_work, static work => work.Stopped(), CancellationToken.None);
        }
    }
}
