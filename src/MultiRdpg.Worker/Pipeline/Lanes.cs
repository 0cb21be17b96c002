using System.Threading.Channels;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>Dispatches a partition's messages to one <see cref="Lane"/> for each stream, and removes expired streams.</summary>
internal sealed class Lanes(
    Backlog backlog, Func<Incoming, (string? Stream, Refusal? Refusal)> route,
    Func<string, Checkpoint?, StreamWatcher> newWatcher, ComputeStep compute, ChannelWriter<Outcome> outcomes, StopTokens stop)
{
    private static readonly TimeSpan ExpiryInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, Lane> _lanes = new(StringComparer.Ordinal);

    /// <summary>The last moment at which every message on the brokers was in the backlog. Timeouts count up to it.</summary>
    public Func<DateTimeOffset> CaughtUpAt { get; init; } = () => default;

    public void Resume(Checkpoint state) => Open(state.Stream, state);

    /// <summary>
    /// Runs until the intake stops, waits for the snapshots in hand, and completes the outcomes. A fault completes them at once.
    /// </summary>
    public async Task RunAsync()
    {
        try
        {
            await DispatchAsync();
        }
        catch (Exception fault)
        {
            if (fault is not OperationCanceledException || !stop.Intake.IsCancellationRequested)
            {
                MemoryRetry.Run((outcomes, fault), static own => own.outcomes.TryComplete(own.fault), CancellationToken.None);
            }
        }

        // After a fault too, or the lanes would keep their streams in memory beside those of the next attempt.
        foreach (var (_, lane) in _lanes)
        {
            await lane.Completion;
        }

        outcomes.TryComplete();
    }

    private async Task DispatchAsync()
    {
        foreach (var message in backlog.Rewind())
        {
            await DispatchAsync(message);
        }

        var (lastExpiry, arrival) = (default(DateTimeOffset), Task.CompletedTask);
        while (true)
        {
            stop.Intake.ThrowIfCancellationRequested();

            // Read first: all that had come by then is dispatched below, so a lane that is idle afterwards has seen it.
            var caughtUpAt = CaughtUpAt();
            for (var unread = backlog.Unread.Count; unread > 0 && backlog.Unread.TryRead(out var message); unread--)
            {
                await DispatchAsync(message);
            }

            if (caughtUpAt != lastExpiry)
            {
                lastExpiry = caughtUpAt;
                await ExpireAsync(caughtUpAt);
            }

            arrival = arrival.IsCompleted ? backlog.Unread.WaitToReadAsync(stop.Intake).AsTask() : arrival;
            await arrival.WaitAsync(ExpiryInterval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private ValueTask DispatchAsync(Incoming message)
    {
        var (stream, refusal) = route(message);
        return stream is null
            ? outcomes.WriteAsync(new Refused([message], EventHint.ForSnapshot(refusal!, message.Value)), stop.Intake)
            : (_lanes.GetValueOrDefault(stream) ?? Open(stream, null)).AddAsync(message);
    }

    private async Task ExpireAsync(DateTimeOffset caughtUpAt)
    {
        foreach (var (stream, lane) in _lanes.Where(pair => pair.Value.IsIdle).ToList())
        {
            foreach (var outcome in lane.Watcher.Expire(caughtUpAt))
            {
                await outcomes.WriteAsync(outcome, stop.Intake);
            }

            if (lane.Watcher.IsEmpty)
            {
                _lanes.Remove(stream);
                lane.Close();
            }
        }
    }

    private Lane Open(string stream, Checkpoint? state) =>
        _lanes[stream] = new Lane(newWatcher(stream, state), compute, backlog, outcomes, stop);
}
