using Microsoft.Extensions.Logging;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// The streams of all this worker's partitions, kept in step with their metrics and the status page. Thread-safe.
/// </summary>
internal sealed class StreamRegistry(
    WorkerSettings settings, WorkerMetrics metrics, StreamMetrics streamMetrics, StatusBoard board, WindowBudget budget,
    TimeProvider clock, ILogger log)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, List<int>> _partitionsOf = new(StringComparer.Ordinal);
    private readonly Throttle _throttle = new(clock);
    private long _snapshots;

    /// <summary>Takes on a new stream, if there is room for it.</summary>
    public bool TryAdd(string stream, int partition)
    {
        lock (_gate)
        {
            var fits = _partitionsOf.Count < settings.Limits.MaxStreams || _partitionsOf.ContainsKey(stream);
            if (fits)
            {
                Add(stream, partition);
            }

            return fits;
        }
    }

    /// <summary>Makes these a partition's streams. The limit does not apply to stored streams.</summary>
    public void KeepOnly(int partition, IReadOnlyList<Checkpoint> states)
    {
        lock (_gate)
        {
            var before = _partitionsOf.Where(stream => stream.Value.Contains(partition)).Select(stream => stream.Key);
            before.Except(states.Select(state => state.Stream)).ToList().ForEach(stream => Remove(stream, partition));
            foreach (var state in states)
            {
                Add(state.Stream, partition);
                streamMetrics.Show(state);
                budget.Count(state);
                board.Show(state);
            }
        }
    }

    public void Record(Observed observed, int partition)
    {
        var result = observed.State.Last;
        lock (_gate)
        {
            Add(result.Stream, partition);
            metrics.Observe(result.Fit.Iterations, observed.Took);
            streamMetrics.Show(observed.State, count: true);
            budget.Count(observed.State);
        }

        board.Show(observed.State);
        var snapshots = Interlocked.Increment(ref _snapshots);
        foreach (var note in observed.Notes)
        {
            log.StreamNote(result.Stream, note);
        }

        if (result.Alert is { Kind: AlertKind.Recovery } recovery)
        {
            log.Recovered(result.Stream, recovery.Summary, recovery.Resolves);
        }
        else if (result.Alert is { } alert)
        {
            log.Changed(result.Stream, Readable.Time(alert.OnsetTime), alert.Summary, alert.Id);
        }
        else if (_throttle.Allows("progress"))
        {
            var status = Readable.Status(result.Status);
            log.Progress(snapshots, result.Sequence, result.Stream, status);
        }
    }

    public void Expire(string stream, int partition)
    {
        lock (_gate)
        {
            Remove(stream, partition);
        }

        metrics.StreamsExpired.Inc();
        if (_throttle.Allows("expired"))
        {
            log.Expired(stream);
        }
    }

    private void Add(string stream, int partition)
    {
        var partitions = _partitionsOf.GetValueOrDefault(stream) ?? (_partitionsOf[stream] = []);
        if (partitions.Contains(partition))
        {
            return;
        }

        partitions.Add(partition);
        metrics.Streams.Set(_partitionsOf.Count);
        if (partitions.Count > 1)
        {
            metrics.StreamsSplit.Inc();
            if (_throttle.Allows("split"))
            {
                log.StreamSplit(stream, partitions[0], partition);
            }
        }
    }

    private void Remove(string stream, int partition)
    {
        if (_partitionsOf.TryGetValue(stream, out var partitions) && partitions.Remove(partition) && partitions.Count == 0)
        {
            _partitionsOf.Remove(stream);
            metrics.Streams.Set(_partitionsOf.Count);
            streamMetrics.Forget(stream);
            board.Forget(stream);
            budget.Forget(stream);
        }
    }
}
