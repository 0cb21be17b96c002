using System.Diagnostics;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Json;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>Decides what becomes of each of one stream's messages. No I/O, and not thread-safe.</summary>
/// <param name="stream">Its name.</param>
/// <param name="state">Its stored state; null if it is new.</param>
/// <param name="settings">The detector's options and the limits.</param>
/// <param name="admit">Asks the worker to take on one more stream, once its first snapshot has a result.</param>
internal sealed class StreamWatcher(string stream, Checkpoint? state, WorkerSettings settings, Func<bool> admit)
{
    private const int MaxPartSets = 4;

    // A stream that runs ahead of the clock at its own pace, as a simulation does, is accepted. A sudden jump is not.
    private const int MaxJumpInIntervals = 10;

    private const string UnwatchedWeights = "its edges have weights, which are not watched; pass --weighted to watch them";

    private List<PartSet> _waiting = [];
    private readonly DetectorOptions _options = settings.DetectorFor(stream);
    private readonly List<string> _notes = [];
    private int _notesGiven;
    private Detector? _detector;

    public string Stream => stream;

    public Checkpoint? State { get; private set; } = state;

    /// <summary>Whether there is nothing to remember.</summary>
    public bool IsEmpty => State is null && _waiting.Count == 0;

    private LimitSettings Limits => settings.Limits;

    /// <summary>
    /// The outcomes of this message, in order. It is in none of them if it is a part that must wait.
    /// </summary>
    /// <param name="message">The stream's next message.</param>
    /// <param name="now">The clock.</param>
    /// <param name="roomForParts">Whether the partition can hold more parts that wait.</param>
    /// <param name="cancellationToken">Drops the computation, after which the watcher is of no use.</param>
    /// <exception cref="OutOfMemoryException">The watcher is as it was, and the message can be taken again.</exception>
    public List<Outcome> Take(Incoming message, DateTimeOffset now, bool roomForParts, CancellationToken cancellationToken)
    {
        var before = (State, _waiting.ToList());
        try
        {
            return Decide(message, now, roomForParts, cancellationToken);
        }
        catch (Exception failure) when (Heap.IsExhausted(failure))
        {
            ((State, _waiting), _detector) = (before, null);
            throw;
        }
    }

    /// <summary>
    /// Roughly the memory that <see cref="Take"/> needs: for parsing, for the window's matrices and for the fit's vectors.
    /// <see cref="ComputeSlots"/> corrects it upwards if it proves too low.
    /// </summary>
    public long EstimateBytes(Incoming message)
    {
        const int PerJsonByte = 8, PerEdge = 32, PerNodeAndDimension = 128;

        // For a new stream: a sparse graph with short ids, and a dimension that is often chosen.
        const int JsonBytesPerNode = 16, UsualDimension = 8;
        var (window, json) = (State?.Detector.Window ?? [], (long)message.Bytes + _waiting.Sum(set => set.Bytes));
        var (nodes, dimension) = (State?.Last.Nodes ?? (json / JsonBytesPerNode), State?.Last.Dimension ?? _options.Dimension);
        return (PerJsonByte * json)
            + (PerEdge * window.Sum(snapshot => (long)snapshot.Graph.EdgeCount))
            + (PerNodeAndDimension * nodes * (dimension ?? UsualDimension));
    }

    /// <summary>
    /// Gives up on parts and on the stream itself, if nothing had come for too long by <paramref name="caughtUpAt"/>.
    /// </summary>
    public List<Outcome> Expire(DateTimeOffset caughtUpAt)
    {
        var outcomes =
            GiveUp(set => caughtUpAt - set.LatestAt > Limits.PartsTimeout, $"after {Duration.Spell(Limits.PartsTimeout)}");
        if (_waiting.Count == 0 && caughtUpAt - State?.LastAt > Limits.IdleExpiry)
        {
            (State, _detector) = (null, null);
            outcomes.Add(new Expired(stream));
        }

        return outcomes;
    }

    private List<Outcome> Decide(Incoming message, DateTimeOffset now, bool roomForParts, CancellationToken cancellationToken)
    {
        var parsed = SnapshotJson.Parse(message.Value, stream, Limits.Snapshot);
        if (message.Offset <= State?.Offset && (!parsed.IsAccepted || ProblemWith(parsed.Snapshot.Time, now) is not null))
        {
            // The offset alone is not enough, for a recreated topic counts from 0 again.
            return [new Skipped([message], SkipReasons.Covered)];
        }

        if (!parsed.IsAccepted)
        {
            return [new Refused([message], EventHint.ForSnapshot(parsed.Refusal, message.Value))];
        }

        NoteOnce(parsed.Snapshot.Graph.HasWeights && !_options.Weighted, UnwatchedWeights);
        NoteOnce(parsed.EndsArePositions, ParsedSnapshot.PositionsNote);
        return parsed.Parts is null
            ? TakeWhole([message], parsed, now, cancellationToken)
            : TakePart(message, parsed, now, roomForParts, cancellationToken);
    }

    private List<Outcome> TakePart(
        Incoming message, ParsedSnapshot parsed, DateTimeOffset now, bool room, CancellationToken cancellationToken)
    {
        var (piece, part, parts) = (parsed.Snapshot!, parsed.Part!.Value, parsed.Parts!.Value);
        var set =
            _waiting.Find(set => set.Time == piece.Time) ?? new PartSet(stream, piece.Time, parts, Limits.Snapshot, _options);
        if (set.Add(message, part, parts, piece.Graph, now) is { } mismatch)
        {
            return [new Refused([message], mismatch)];
        }

        _waiting.Remove(set);
        var noRoom = room || set.IsComplete
            ? null
            : new Refusal(Refusal.TooLarge, "too many unfinished snapshots wait in this partition; send one at a time");
        if ((set.TooLarge ?? noRoom) is { } tooLarge)
        {
            return [new Refused(set.Messages, tooLarge)];
        }

        if (set.IsComplete)
        {
            var joined = set.Join();
            return joined.IsAccepted
                ? TakeWhole(set.Messages, joined with { IsBackfill = parsed.IsBackfill }, now, cancellationToken)
                : [new Refused(set.Messages, joined.Refusal)];
        }

        _waiting.Add(set);
        var oldest = _waiting.Count > MaxPartSets ? _waiting[0] : null;
        return GiveUp(waiting => waiting == oldest, $"when {MaxPartSets} other snapshots had begun");
    }

    private List<Outcome> TakeWhole(
        List<Incoming> messages, ParsedSnapshot parsed, DateTimeOffset now, CancellationToken cancellationToken)
    {
        var snapshot = parsed.Snapshot!;
        if (_options.Weighted && Refusal.OfNegativeWeight(snapshot.Graph) is { } negative)
        {
            return [new Refused(messages, negative)];
        }

        // The second fingerprint is the one that was stored if weights, direction or Ignore were turned on since.
        var seen = SeenSnapshot.Of(snapshot, _options);
        if (snapshot.Time <= State?.Recent[^1].Time
            && (State.Recent.Contains(seen) || State.Recent.Contains(SeenSnapshot.Of(snapshot, new()))))
        {
            return [new Skipped(messages, SkipReasons.Repeat)];
        }

        if (ProblemWith(snapshot.Time, now) is { } refusal)
        {
            return [new Refused(messages, refusal)];
        }

        try
        {
            var observed = Observe(messages, parsed, seen, now, cancellationToken);
            if (State is null && !admit())
            {
                _detector = null;
                return [new Refused(messages, TooManyStreams())];
            }

            // These go first: once the state covers their offsets, a restart would skip them without a dead letter.
            (State, _notesGiven) = (observed.State, _notes.Count);
            return [.. GiveUp(set => set.Time <= snapshot.Time, "when a later snapshot did"), observed];
        }
        catch (Exception fault) when (!cancellationToken.IsCancellationRequested && !Heap.IsExhausted(fault))
        {
            _detector = null;
            var failed = new Refusal(Reasons.Failed, $"the detector could not take this snapshot: {fault.Message}");

            // The detector refuses a snapshot with exactly this type. Anything else is a bug.
            return [new Refused(messages, failed) { Fault = fault.GetType() == typeof(ArgumentException) ? null : fault }];
        }
    }

    private Observed Observe(
        List<Incoming> messages, ParsedSnapshot parsed, SeenSnapshot seen, DateTimeOffset now,
        CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        _detector ??= new Detector(_options, State?.Detector);
        var result = _detector.Observe(parsed.Snapshot!, cancellationToken);
        var next = new Checkpoint(
            _detector.Save(),
            messages[^1].Offset,
            [.. State?.Recent.TakeLast(Checkpoint.MostRecent - 1) ?? [], seen],
            result,
            now,
            result.Alert?.Kind == AlertKind.Change && !parsed.IsBackfill ? now : State?.LastChangeAt,
            Checkpoint.Describe(_options))
        {
            LastSpikeAt = result.Spike is not null && !parsed.IsBackfill ? now : State?.LastSpikeAt,
            IsBackfill = parsed.IsBackfill,
            BackfilledIncidents = [.. result.OpenIncidents.Select(incident => incident.Id)
                .Where(id => id == result.Alert?.Id ? parsed.IsBackfill : State?.BackfilledIncidents.Contains(id) == true)],
        };
        return new(messages, next, Stopwatch.GetElapsedTime(started)) { Notes = _notes[_notesGiven..] };
    }

    private void NoteOnce(bool applies, string note)
    {
        if (applies && !_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    private Refusal? ProblemWith(DateTimeOffset time, DateTimeOffset now)
    {
        var last = State?.Recent[^1].Time;
        if (time <= last)
        {
            return new(
                Reasons.OutOfOrder,
                $"the time {Readable.Time(time)} is not after the stream's last, {Readable.Time(last.Value)}; "
                + "send each snapshot once, in order");
        }

        return time - now > Limits.MaxFuture && !((time - last) / MaxJumpInIntervals <= State?.Interval)
            ? new(
                Reasons.FutureTime,
                $"the time {Readable.Time(time)} is more than {Duration.Spell(Limits.MaxFuture)} ahead; "
                + "correct the producer's clock, or raise Limits:MaxFuture")
            : null;
    }

    private Refusal TooManyStreams() =>
        new(Reasons.TooManyStreams,
            $"this worker already has {Limits.MaxStreams:N0} streams; add workers, or raise Limits:MaxStreams");

    // A resent part of an accepted snapshot is a duplicate.
    private List<Outcome> GiveUp(Predicate<PartSet> isOver, string when)
    {
        var over = _waiting.FindAll(isOver);
        _waiting.RemoveAll(isOver);
        return over.ConvertAll<Outcome>(set => State?.Recent.Any(seen => seen.Time == set.Time) == true
            ? new Skipped(set.Messages, SkipReasons.Repeat)
            : new Refused(set.Messages, set.GiveUp(when)));
    }
}
