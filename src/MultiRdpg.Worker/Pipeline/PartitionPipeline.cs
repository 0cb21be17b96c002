using System.Text;
using System.Text.Unicode;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Json;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Privacy;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// A message's way from poll to commit, top to bottom, with the thread that owns each step. One for each partition.
/// </summary>
internal sealed class PartitionPipeline(
    int number, ReadProgress progress, WorkerSettings settings, KafkaConnection connection, ComputeSlots slots,
    StreamRegistry streams, PartitionReporter reporter, TimeProvider clock) : IPartitionWork
{
    // The parts that wait in one partition may add up to this many of the largest snapshot.
    private const int WaitingSnapshots = 4;

    private static readonly TimeSpan MaxGrace = TimeSpan.FromMinutes(10);

    // How long the partition must have been readable before anything times out, so that producers can retry.
    private readonly long _grace = new[] { settings.Limits.PartsTimeout, settings.Limits.IdleExpiry, MaxGrace }.Min().Ticks;

    private PartitionStatus _status = new();
    private string? _inheritedFrom;
    private bool _hasLoaded;

    /// <summary>
    /// 1. Poll thread: queue the message. It never waits; <see cref="Assignment"/> pauses a partition that is full.
    /// </summary>
    public IInbox Inbox => Backlog;

    /// <summary>All that the poll thread and the other steps share.</summary>
    private Backlog Backlog { get; } = new();

    public void Stopped() => streams.KeepOnly(number, []);

    /// <summary>
    /// The partition's task: load the state, then run steps 2 to 4 side by side. After a failure it starts over.
    /// </summary>
    public async Task RunAsync(PartitionStatus status, StopTokens outer)
    {
        _status = status;
        while (number >= connection.Layout.StatePartitions)
        {
            await Task.Delay(200, outer.Intake);
        }

        using var stop = new StopSource(outer);
        var store = new StateStore(connection.StatePartition(number))
        {
            Input = settings.Topics.Snapshots,
            AdmitDecoding = slots.RunAtOnceOrAloneAsync,
            AdmitEncoding = slots.RunAtOnceOrAloneAsync,
        };
        var writer = new OutcomeWriter(settings, connection.Sender, store);
        var lanes = new Lanes(Backlog, Route, NewWatcher, ComputeAsync, writer.Outcomes, stop.Tokens) { CaughtUpAt = CaughtUpAt };
        if (!await LoadAsync(store, lanes, outer.Intake))
        {
            await Task.Delay(Timeout.Infinite, outer.Intake);
        }

        // A failure lasts until a write succeeds, or nothing is left to write.
        if (Backlog.Count == 0)
        {
            status.Unblock();
        }

        status.IsRunning = true;
        var dispatching = lanes.RunAsync();
        try
        {
            await WriteAsync(writer, stop.Tokens.Write);
        }
        finally
        {
            // Lanes that went on would take messages from those of the next attempt.
            MemoryRetry.Run(stop, static stop => stop.Stop(TimeSpan.Zero, TimeSpan.Zero), CancellationToken.None);
            await dispatching;
        }
    }

    /// <summary>2. The dispatching task of <see cref="Lanes"/>: choose the stream's lane, or refuse the message.</summary>
    private (string? Stream, Refusal? Refusal) Route(Incoming message)
    {
        if (message.Key is { Length: > 0 } key)
        {
            return Utf8.IsValid(key)
                ? (Encoding.UTF8.GetString(key), null)
                : (null, new(Refusal.BadUtf8, "the key is not UTF-8; send the stream's name as text"));
        }

        var parsed = SnapshotJson.Parse(message.Value, null, settings.Limits.Snapshot, zone: settings.Zone);
        return !parsed.IsAccepted ? (null, parsed.Refusal)
            : connection.Layout.InputPartitions == 1 ? (parsed.Snapshot.Stream, null)
            : (null,
                new(Reasons.MissingKey, "without a key, its stream would be scattered over the partitions; key each message"));
    }

    /// <summary>
    /// 3. The stream's <see cref="Lane"/>, on the thread pool: parse, and run the detector. Each message queues for a slot
    /// behind the other streams, so a long backlog does not starve them. A message that lacks memory waits here.
    /// </summary>
    private async Task<List<Outcome>> ComputeAsync(StreamWatcher watcher, Incoming message, StopTokens stop)
    {
        var bytes = watcher.EstimateBytes(message);
        try
        {
            return await slots.RunAsync(Compute, bytes, DoesNotFit, stop.Intake);
        }
        finally
        {
            _status.Unblock(watcher.Stream);
        }

        List<Outcome> Compute() => watcher.Take(
            message, clock.GetUtcNow(), Backlog.BytesAside < WaitingSnapshots * (long)settings.Limits.Snapshot.MaxBytes,
            stop.Compute);

        // Not the stream's name, because the probes need no password.
        void DoesNotFit() => _status.Block(
            Heap.Shortage($"the snapshot at offset {message.Offset} ({message.Bytes:N0} bytes)", bytes), watcher.Stream);
    }

    /// <summary>
    /// 4. The partition's task: write the outputs and then the state. Only then is a message shown and finished, and the poll
    /// thread stores its offset for librdkafka to commit.
    /// </summary>
    private Task WriteAsync(OutcomeWriter writer, CancellationToken cancellationToken) => writer.RunAsync(
        (batch, stateBytes) =>
        {
            _status.Unblock();
            reporter.Written(number, batch, stateBytes);
            batch.SelectMany(outcome => outcome.Messages).ToList().ForEach(Backlog.Finish);
        },
        cancellationToken);

    private DateTimeOffset CaughtUpAt() => progress.Proof is { } proof && proof.AskedAt.Uptime - proof.ReadableSince >= _grace
        ? new(proof.AskedAt.Utc, TimeSpan.Zero)
        : default;

    // A method of its own, so that what was loaded is not kept alive after the streams have moved on.
    private async Task<bool> LoadAsync(StateStore store, Lanes lanes, CancellationToken cancellationToken)
    {
        var started = clock.GetTimestamp();
        var loaded = await store.ClaimAsync(settings.Kafka.Group, Validate, cancellationToken);
        var took = clock.GetElapsedTime(started);

        // Not ready until the input can be read too.
        while (Backlog.OffsetToCommit is null)
        {
            await Task.Delay(10, cancellationToken);
        }

        RequireNoRival(loaded);
        reporter.Loaded(number, loaded, took, Backlog.OffsetToCommit.Value);
        if (loaded.Damage.Count > 0 && !settings.ResetDamagedState)
        {
            _status.Block(new(Problem.State, "its state cannot be read; see the log"));
            return false;
        }

        var stored = loaded.Streams.Select(stream => stream.State).ToList();
        var states = await slots.RunAtOnceOrAloneAsync(
            () => stored.ConvertAll(state => Erasure.Apply(state, settings)), cancellationToken);
        var purged = states.Where((state, index) => !ReferenceEquals(state, stored[index])).ToList();
        await store.SaveAsync(purged.Select(state => (state.Stream, (Checkpoint?)state)), cancellationToken);
        await store.DeleteObsoleteAsync(cancellationToken);
        streams.KeepOnly(number, states);
        states.ForEach(lanes.Resume);
        return true;
    }

    // A group that was renamed or given another input never comes back. One that does is a second deployment, and was here first.
    private void RequireNoRival(LoadedState loaded)
    {
        var isOurs =
            loaded.LastGroup == settings.Kafka.Group && (loaded.LastInput is "" || loaded.LastInput == settings.Topics.Snapshots);
        var other = isOurs || loaded.LastGroup is null
            ? null
            : $"the group {Excerpt.Of(loaded.LastGroup)}{(loaded.LastInput is "" ? "" : $" on {Excerpt.Of(loaded.LastInput)}")}";
        if (other is not null && other == _inheritedFrom)
        {
            throw new UsageException(
                $"{other} is running, and keeps its state in {settings.Topics.State} too; "
                + "give this deployment a group and topics of its own with --name NAME");
        }

        (_inheritedFrom, _hasLoaded) = (_hasLoaded ? _inheritedFrom : other, true);
    }

    private StreamWatcher NewWatcher(string stream, Checkpoint? state) =>
        new(stream, state, settings, () => streams.TryAdd(stream, number)) { Clock = clock };

    private void Validate(Checkpoint state)
    {
        if (StoredKey.ProblemWith(state, settings) is { } problem)
        {
            throw new InvalidDataException(problem);
        }

        try
        {
            _ = new Detector(settings.DetectorFor(state.Stream), state.Detector);
        }
        catch (ArgumentException invalid)
        {
            throw new InvalidDataException(invalid.Message, invalid);
        }
    }
}
