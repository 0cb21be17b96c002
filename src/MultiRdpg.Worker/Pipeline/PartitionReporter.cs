using Microsoft.Extensions.Logging;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>Logs and counts what happens in the partitions. Thread-safe.</summary>
internal sealed class PartitionReporter(
    WorkerSettings settings, StreamRegistry streams, WorkerMetrics metrics, RefusalWatch refusals, TimeProvider clock,
    ILogger log)
{
    private const int DamageShown = 10;

    private readonly Throttle _throttle = new(clock);

    /// <summary>Is given each result once it is acknowledged, from several threads.</summary>
    public Action<Result>? OnResult { get; set; }

    public void Loaded(int partition, LoadedState loaded, TimeSpan took, long firstOffset)
    {
        metrics.StateLoads.Inc();
        if (loaded.Streams.Count > 0)
        {
            log.StateLoaded(partition, loaded.Streams.Count, (long)took.TotalMilliseconds);
        }

        if (firstOffset > 0 && loaded is { LastGroup: null, Streams: [], Damage: [] })
        {
            log.NoState(partition, firstOffset, settings.Topics.State);
        }

        foreach (var damage in loaded.Damage.Take(DamageShown))
        {
            log.StateDamaged(settings.Topics.State, partition, damage);
        }

        if (loaded.Damage.Count > 0 && settings.ResetDamagedState)
        {
            metrics.StateResets.Inc(loaded.Damage.Count);
            log.StateReset(partition, loaded.Damage.Count);
        }
        else if (loaded.Damage.Count > 0)
        {
            log.PartitionHeld(partition);
        }

        if (loaded.Foreign > 0)
        {
            log.ForeignRecords(settings.Topics.State, partition, loaded.Foreign);
        }

        if (loaded.LastGroup is { } group && group != settings.Kafka.Group && _throttle.Allows("group"))
        {
            log.OtherGroup(settings.Topics.State, group);
        }

        var (then, now) = loaded.Streams
            .Select(stream => (Then: stream.State.AllSettings, Now: settings.Describe(stream.State.Stream)))
            .FirstOrDefault(described => described.Then != described.Now);
        if (then is not null && _throttle.Allows("settings"))
        {
            log.SettingsChanged(Difference(then, now), Difference(now, then));
        }
    }

    /// <summary>
    /// After the acknowledgement, so that a change's time is never shown unless the next owner will show the same.
    /// </summary>
    public void Written(int partition, List<Outcome> batch, long stateBytes)
    {
        metrics.StateWritten.Inc(stateBytes);
        var refused = batch.OfType<Refused>().ToList();
        refusals.Count(settings.Topics.Snapshots, batch.OfType<Observed>().Count(), refused.Count, () => refused[^1].Refusal);
        foreach (var outcome in batch)
        {
            switch (outcome)
            {
                case Observed observed:
                    streams.Record(observed, partition);
                    OnResult?.Invoke(observed.State.Last);
                    break;
                case Refused { Refusal: var refusal, Messages: [var message, ..], Fault: var fault }:
                    metrics.Rejected(refusal.Reason);
                    if (_throttle.Allows(refusal.Reason))
                    {
                        log.Refused(partition, message.Offset, refusal.Reason, refusal.Detail);
                    }

                    if (fault is not null && _throttle.Allows($"fault {fault.GetType().Name}"))
                    {
                        log.DetectorFailed(fault, partition, message.Offset);
                    }

                    break;
                case Skipped skipped:
                    metrics.Skipped(skipped.Reason);
                    break;
                case Expired expired:
                    streams.Expire(expired.Stream, partition);
                    break;
            }
        }
    }

    private static string Difference(string settings, string other) =>
        string.Join(' ', settings.Split(' ').Except(other.Split(' ')));
}
