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
    // A stream that runs ahead of the clock at its own pace, as a simulation does, is accepted. A sudden jump is not.
    private const int MaxJumpInIntervals = 10;

    private const string UnwatchedWeights = "its edges have weights, which are not watched; pass --weighted to watch them";

    private static readonly CommunityMap NoCommunities = new(false, 0, [], new Dictionary<string, IReadOnlyList<double>>());

    private WaitingParts<Incoming> _waiting = new(settings.Limits.Snapshot, settings.DetectorFor(stream));
    private readonly DetectorOptions _options = settings.DetectorFor(stream);
    private readonly List<string> _notes = [];
    private int _notesGiven;
    private Detector? _detector;

    public string Stream => stream;

    /// <summary>Times the computations.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Checkpoint? State { get; private set; } = state;

    /// <summary>Whether there is nothing to remember.</summary>
    public bool IsEmpty => State is null && _waiting.IsEmpty;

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
        var before = (State, _waiting.Copy());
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
        var (window, json) = (State?.Detector.Window ?? [], (long)message.Bytes + _waiting.Bytes);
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
        var outcomes = Outcomes(_waiting.GiveUp(
            set => caughtUpAt - set.LatestAt > Limits.PartsTimeout, $"after {Duration.Spell(Limits.PartsTimeout)}"));
        if (_waiting.IsEmpty && caughtUpAt - State?.LastAt > Limits.IdleExpiry)
        {
            (State, _detector) = (null, null);
            outcomes.Add(new Expired(stream));
        }

        return outcomes;
    }

    private List<Outcome> Decide(Incoming message, DateTimeOffset now, bool roomForParts, CancellationToken cancellationToken)
    {
        var parsed = SnapshotJson.Parse(message.Value, stream, Limits.Snapshot, zone: settings.Zone);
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
        Incoming message, ParsedSnapshot parsed, DateTimeOffset now, bool room, CancellationToken cancellationToken) =>
        _waiting.Add(message, message.Value?.Length ?? 0, parsed, now, room) is not var (messages, whole)
            ? Outcomes(_waiting.GiveUpSurplus())
            : whole.IsAccepted ? TakeWhole(messages, whole, now, cancellationToken) : [new Refused(messages, whole.Refusal)];

    private List<Outcome> TakeWhole(
        List<Incoming> messages, ParsedSnapshot parsed, DateTimeOffset now, CancellationToken cancellationToken)
    {
        var snapshot = parsed.Snapshot!;
        if (_options.Weighted && Refusal.OfNegativeWeight(snapshot.Graph) is { } negative)
        {
            return [new Refused(messages, negative)];
        }

        snapshot = settings.Privacy.Admit(snapshot);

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
            var observed = Observe(messages, parsed with { Snapshot = snapshot }, seen, now, cancellationToken);
            if (State is null && !admit())
            {
                _detector = null;
                return [new Refused(messages, TooManyStreams())];
            }

            // These go first: once the state covers their offsets, a restart would skip them without a dead letter.
            (State, _notesGiven) = (observed.State, _notes.Count);
            return [.. Outcomes(_waiting.GiveUpThrough(snapshot.Time)), observed];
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
        var started = Clock.GetTimestamp();
        _detector ??= new Detector(_options, State?.Detector);
        var result = _detector.Observe(parsed.Snapshot!, cancellationToken);
        var isNews = result.Alert?.Kind == AlertKind.Change && !parsed.IsBackfill;
        var next = new Checkpoint(
            _detector.Save(),
            messages[^1].Offset,
            [.. State?.Recent.TakeLast(Checkpoint.MostRecent - 1) ?? [], seen],
            result,
            now,
            isNews ? now : State?.LastChangeAt,
            settings.Describe(stream))
        {
            LastChangeScore = isNews ? result.Alert!.Score : State?.LastChangeScore,
            LastSpikeAt = result.Spike is not null && !parsed.IsBackfill ? now : State?.LastSpikeAt,
            IsBackfill = parsed.IsBackfill,
            BackfilledIncidents = [.. result.OpenIncidents.Select(incident => incident.Id)
                .Where(id => id == result.Alert?.Id ? parsed.IsBackfill : State?.BackfilledIncidents.Contains(id) == true)],
        };
        var haveMoved =
            settings.Topics.Communities is not null && result.Communities?.Revision != State?.Last.Communities?.Revision;
        return new(messages, next, Clock.GetElapsedTime(started))
        {
            Notes = _notes[_notesGiven..],
            Communities = haveMoved ? _detector.Communities ?? NoCommunities : null,
        };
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
    private List<Outcome> Outcomes(List<Abandoned<Incoming>> abandoned) =>
        abandoned.ConvertAll<Outcome>(snapshot => State?.Recent.Any(seen => seen.Time == snapshot.Time) == true
            ? new Skipped(snapshot.Messages, SkipReasons.Repeat)
            : new Refused(snapshot.Messages, snapshot.Refusal));
}
