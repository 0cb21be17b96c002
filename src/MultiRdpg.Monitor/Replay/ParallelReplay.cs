using System.Collections.Concurrent;
using MultiRdpg.Streaming;
using Gate = System.Threading.Monitor;

namespace MultiRdpg.Monitor.Replay;

/// <summary>
/// Runs the streams of one input side by side, each in order, and gives the results in the input's order. One thread reads
/// ahead within a budget of memory, and each worker takes the earliest snapshot whose stream is free.
/// </summary>
/// <param name="openStream">Gives what observes a new stream: one snapshot at a time, on any thread.</param>
/// <param name="workers">How many streams run at once.</param>
/// <param name="budget">Scales the bytes that are read ahead: an eighth of it while every worker has a stream.</param>
internal sealed class ParallelReplay<TResult>(
    Func<Func<Snapshot, CancellationToken, TResult>> openStream, int workers, long budget = 16 << 20)
{
    private const int ResultBytes = 1024;

    private readonly object _gate = new();
    private readonly Dictionary<string, StreamQueue> _queues = new(StringComparer.Ordinal);
    private readonly PriorityQueue<StreamQueue, long> _free = new();
    private long _held;
    private int _queuesWithWork;
    private bool _stopped;

    // A file that holds its streams one after another must be read much further to find work for every worker. While only one
    // stream has been seen, there may be no other, so the limit is lower.
    private long ReadAheadLimit =>
        workers == 1 || _queuesWithWork > workers ? Math.Max(1, budget / 8) : budget * (_queues.Count == 1 ? 3 : 12);

    /// <summary>A failure, of the input or of a stream, is thrown in its place: after all the results before it.</summary>
    /// <param name="input">Each snapshot, with the share of the input that it completes.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IEnumerable<(TResult Result, double? Share)> Run(
        IEnumerable<(Snapshot, double?)> input, CancellationToken cancellationToken)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var token = stopping.Token;
        var inOrder = new BlockingCollection<(Task<TResult> Outcome, double? Share)>();

        // Threads of their own leave the pool to the detector's loops. None is joined, as the reader may be waiting on a pipe.
        foreach (var body in Enumerable.Repeat<ThreadStart>(() => Work(token), workers).Prepend(() => Read(input, inOrder)))
        {
            new Thread(body) { IsBackground = true }.Start();
        }

        try
        {
            foreach (var (outcome, share) in inOrder.GetConsumingEnumerable(token))
            {
                yield return (outcome.WaitAsync(token).GetAwaiter().GetResult(), share);
                Release(ResultBytes);
            }
        }
        finally
        {
            lock (_gate)
            {
                _stopped = true;
                Gate.PulseAll(_gate);
            }

            stopping.Cancel();
        }
    }

    private static long BytesOf(Snapshot snapshot) =>
        (16L * snapshot.Graph.EdgeCount) + snapshot.Graph.Ids.Sum(id => 32L + (2 * id.Length));

    private void Read(IEnumerable<(Snapshot, double?)> input, BlockingCollection<(Task<TResult>, double?)> inOrder)
    {
        try
        {
            var place = 0L;
            foreach (var (snapshot, share) in input)
            {
                var job = new Job(place++, snapshot, BytesOf(snapshot), new TaskCompletionSource<TResult>());
                inOrder.Add((job.Outcome.Task, share));
                if (!OfferAndWaitForRoom(job))
                {
                    break;
                }
            }
        }
        catch (Exception failure)
        {
            inOrder.Add((Task.FromException<TResult>(failure), null));
        }

        inOrder.CompleteAdding();
    }

    private bool OfferAndWaitForRoom(Job job)
    {
        lock (_gate)
        {
            if (!_queues.TryGetValue(job.Snapshot.Stream, out var queue))
            {
                _queues[job.Snapshot.Stream] = queue = new StreamQueue(openStream(), new Queue<Job>());
            }

            _held += job.Bytes + ResultBytes;
            queue.Jobs.Enqueue(job);
            if (queue.Jobs.Count == 1)
            {
                _queuesWithWork++;
                _free.Enqueue(queue, job.Place);
                Gate.PulseAll(_gate);
            }

            while (_held >= ReadAheadLimit && !_stopped)
            {
                Gate.Wait(_gate);
            }

            return !_stopped;
        }
    }

    private void Work(CancellationToken token)
    {
        while (Take() is var (queue, job))
        {
            try
            {
                job.Outcome.SetResult(queue.Observe(job.Snapshot, token));
            }
            catch (Exception failure)
            {
                job.Outcome.SetException(failure);
            }

            Finish(queue);
        }
    }

    // The job stays in its queue while it runs, which keeps the queue from being offered to a second worker.
    private (StreamQueue, Job)? Take()
    {
        lock (_gate)
        {
            while (_free.Count == 0 && !_stopped)
            {
                Gate.Wait(_gate);
            }

            return !_stopped && _free.Dequeue() is var queue ? (queue, queue.Jobs.Peek()) : null;
        }
    }

    private void Finish(StreamQueue queue)
    {
        lock (_gate)
        {
            var done = queue.Jobs.Dequeue();
            if (queue.Jobs.TryPeek(out var next))
            {
                _free.Enqueue(queue, next.Place);
            }
            else
            {
                _queuesWithWork--;
            }

            Release(done.Bytes);
        }
    }

    private void Release(long bytes)
    {
        lock (_gate)
        {
            _held -= bytes;
            Gate.PulseAll(_gate);
        }
    }

    private sealed record Job(long Place, Snapshot Snapshot, long Bytes, TaskCompletionSource<TResult> Outcome);

    private sealed record StreamQueue(Func<Snapshot, CancellationToken, TResult> Observe, Queue<Job> Jobs);
}
