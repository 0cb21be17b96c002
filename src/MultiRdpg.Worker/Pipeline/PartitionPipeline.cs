using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Unicode;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Json;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// A message's way from poll to commit, top to bottom, with the thread that owns each step. One for each partition.
/// </summary>
internal sealed class PartitionPipeline(
    int number, WorkerSettings settings, KafkaConnection connection, ComputeSlots slots, StreamRegistry streams,
    PartitionReporter reporter, TimeProvider clock)
{
    // The parts that wait in one partition may add up to this many of the largest snapshot.
    private const int WaitingSnapshots = 4;

    private readonly ConcurrentDictionary<string, Problem> _streamsWithoutMemory = new(StringComparer.Ordinal);
    private volatile Problem? _failure;
    private volatile bool _isRunning;

    public int Number => number;

    /// <summary>All that the poll thread and the other steps share.</summary>
    public Backlog Backlog { get; } = new();

    /// <summary>Whether the state is loaded.</summary>
    public bool IsRunning => _isRunning;

    /// <summary>A failure lasts until a write succeeds, or the state is loaded and nothing is left to write.</summary>
    public IEnumerable<Problem> Problems => _streamsWithoutMemory.Values
        .Concat(_failure is { } failure && (!_isRunning || Backlog.Count > 0) ? [failure] : []);

    public void Fail(Problem problem) => (_failure, _isRunning) = (problem, false);

    /// <summary>
    /// 1. Poll thread: queue the message. It never waits; <see cref="Assignment"/> pauses a partition that is full.
    /// </summary>
    public void Receive(Incoming message) => Backlog.Add(message);

    /// <summary>
    /// The partition's task: load the state, then run steps 2 to 4 side by side. After a failure it starts over.
    /// </summary>
    public async Task RunAsync(StopTokens outer)
    {
        while (number >= connection.Layout.StatePartitions)
        {
            await Task.Delay(200, outer.Intake);
        }

        using var stop = new StopSource(outer);
        var store = new StateStore(connection.StatePartition(number))
        {
            AdmitDecoding = slots.RunAtOnceOrAloneAsync,
            AdmitEncoding = slots.RunAtOnceOrAloneAsync,
        };
        var writer = new OutcomeWriter(settings, connection.Sender, store);
        var lanes = new Lanes(Backlog, Route, NewWatcher, ComputeAsync, writer.Outcomes, stop.Tokens);
        if (!await LoadAsync(store, lanes, outer.Intake))
        {
            await Task.Delay(Timeout.Infinite, outer.Intake);
        }

        (_failure, _isRunning) = (Backlog.Count > 0 ? _failure : null, true);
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

        var parsed = SnapshotJson.Parse(message.Value, null, settings.Limits.Snapshot);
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
            _streamsWithoutMemory.TryRemove(watcher.Stream, out _);
        }

        List<Outcome> Compute() => watcher.Take(
            message, clock.GetUtcNow(), Backlog.BytesAside < WaitingSnapshots * (long)settings.Limits.Snapshot.MaxBytes,
            stop.Compute);

        // Not the stream's name, because the probes need no password.
        void DoesNotFit() => _streamsWithoutMemory[watcher.Stream] =
            Heap.Shortage($"the snapshot at offset {message.Offset} ({message.Bytes:N0} bytes)", bytes);
    }

    /// <summary>
    /// 4. The partition's task: write the outputs and then the state. Only then is a message shown and finished.
    /// </summary>
    private Task WriteAsync(OutcomeWriter writer, CancellationToken cancellationToken) => writer.RunAsync(
        (batch, stateBytes) =>
        {
            _failure = null;
            reporter.Written(number, batch, stateBytes);
            batch.SelectMany(outcome => outcome.Messages).ToList().ForEach(Backlog.Finish);
        },
        cancellationToken);

    /// <summary>
    /// 5. Poll thread: <see cref="Assignment"/> stores this offset, and librdkafka commits it in the background.
    /// </summary>
    public long? OffsetToCommit => Backlog.FirstUnfinished;

    // A method of its own, so that what was loaded is not kept alive after the streams have moved on.
    private async Task<bool> LoadAsync(StateStore store, Lanes lanes, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        var loaded = await store.ClaimAsync(settings.Kafka.Group, Validate, cancellationToken);
        var took = Stopwatch.GetElapsedTime(started);

        // Not ready until the input can be read too.
        while (Backlog.FirstUnfinished is null)
        {
            await Task.Delay(10, cancellationToken);
        }

        reporter.Loaded(number, loaded, took, Backlog.FirstUnfinished.Value);
        if (loaded.Damage.Count > 0 && !settings.ResetDamagedState)
        {
            Fail(new(Problem.State, "its state cannot be read; see the log"));
            return false;
        }

        await store.DeleteObsoleteAsync(cancellationToken);
        var states = loaded.Streams.Select(stream => stream.State).ToList();
        streams.KeepOnly(number, states);
        states.ForEach(lanes.Resume);
        return true;
    }

    private StreamWatcher NewWatcher(string stream, Checkpoint? state) =>
        new(stream, state, settings, () => streams.TryAdd(stream, number));

    private void Validate(Checkpoint state)
    {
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
