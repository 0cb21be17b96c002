using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// Cuts one events partition, round by round. It has no I/O and reads no clock. Its owner calls <see cref="Take"/> for each
/// message, logs what <see cref="Propose"/> gives, and sends the <see cref="Batch"/> if that round is the first of its number.
/// </summary>
internal sealed class PartitionCutter
{
    public const long MaxBatchAge = 10 * TimeSpan.TicksPerSecond;
    public const long MaxBatchBytes = 8 << 20;

    /// <summary>Partition 0 logs a round at least this often, which shows to a starting worker that the group is alive.</summary>
    public const long FirstHeartbeat = 10 * TimeSpan.TicksPerSecond;

    // Keeps the clock's progress through a long interval, and keeps the last round within the pieces topic's retention.
    private const long Heartbeat = TimeSpan.TicksPerMinute;
    private const long PauseThatEndsBatch = TimeSpan.TicksPerSecond;

    // The join stage holds what a partition sends ahead of the slowest one. Past this much, the partition waits.
    private const long MaxBytesAhead = 32 << 20;

    private readonly CutRules _rules;
    private readonly RoundLog _log;
    private readonly SilenceTimer _silence;
    private readonly EndOfLogClock _endOfLog;
    private readonly SkewWatch _skew;
    private readonly Queue<(long Watermark, long Bytes)> _ahead = new();
    private readonly (long Offset, long KnownAt) _backlog;
    private Round? _last;
    private CutState _before;
    private EventClock _clock;
    private byte[]? _lastValue;
    private long? _lastOffset;
    private bool _isFarAhead;
    private bool _sawEvents;
    private bool _sawLateEvents;
    private long _lastEventAt;
    private (long Offset, long At) _lastRead;
    private long? _lastRoundAt;

    /// <param name="partition">Of the events topic.</param>
    /// <param name="rules">The settings.</param>
    /// <param name="log">The log of rounds, which goes on being read.</param>
    /// <param name="last">The partition's latest round, if it has one.</param>
    /// <param name="offsets">What the brokers said after that round was read.</param>
    /// <param name="now">The clocks.</param>
    public PartitionCutter(int partition, CutRules rules, RoundLog log, Round? last, PartitionOffsets offsets, Moment now)
    {
        (Partition, _rules, _log, _last) = (partition, rules, log, last);
        (_backlog, _lastEventAt, _lastRead) = ((offsets.High, now.Uptime), now.Uptime, (-1, now.Uptime));
        _silence = new(Grid.Grace, now.Uptime, lastWatchedAt: now.Uptime - Math.Max(0, now.Utc - _last?.Now ?? 0));
        (_endOfLog, _skew) = (new(Grid.Grace), new(Grid.Grace));
        (_before, Repeating, Loss) = StartingPoint.Of(_last, offsets, rules.Decoding, Grid);
        Offset = _before.Offset;
        _clock = new(Grid, rules.MaxFuture, _before)
        {
            Now = Repeating?.Now ?? now.Utc,
            FollowsPairRule = Repeating is { Writer: null },
        };
    }

    public int Partition { get; }

    /// <summary>What was lost while the partition had no owner, if anything.</summary>
    public EventLoss? Loss { get; }

    /// <summary>The next offset to read.</summary>
    public long Offset { get; private set; }

    /// <summary>The time that the partition has reached, or <see cref="Grid.None"/>.</summary>
    public long Reached => Math.Max(_clock.Reached, _endOfLog.EventTime);

    /// <summary>The output of the round under way.</summary>
    public Batch Batch { get; private set; } = new();

    /// <summary>The logged round that is being repeated. It ends before the first message at or past its end.</summary>
    public Round? Repeating { get; private set; }

    // It must log an empty round before it reads. That makes a partition that was added known to all.
    private bool IsNew => (_last?.Number ?? 0) < 2 && (_last is null || !(Partition < _log.Layout?.FirstPartitions));

    private Grid Grid => _rules.Grid;

    /// <summary>If not, the round must end first, or the partition must wait for the slowest one.</summary>
    public bool CanTake(long offset) =>
        Repeating is { } round ? offset < round.After.Offset : Batch.Bytes < MaxBatchBytes && !_isFarAhead && !IsNew;

    /// <exception cref="Decoding.RegistryUnavailableException">Nothing has changed; try again.</exception>
    public void Take(in FetchedMessage message, EventSorter sorter)
    {
        var timing = sorter.Sort(message, _clock, _skew, Batch);
        (Offset, _lastOffset, _lastValue) = (message.Offset + 1, message.Offset, message.Value);
        _sawEvents |= timing == Timing.OnTime;
        _sawLateEvents |= timing == Timing.Late;
    }

    /// <summary>Notes that no message is left before this offset. The markers of transactions take offsets too.</summary>
    public void Reach(long offset) => Offset = Math.Max(Offset, Math.Min(offset, Repeating?.After.Offset ?? offset));

    /// <summary>
    /// Lets time pass, and gives the next round if one is due, or the one that it repeats once that is complete. No message may
    /// be taken until that round is finished.
    /// </summary>
    /// <param name="now">The clocks.</param>
    /// <param name="proof">The latest proof that the partition has been fetched to its end.</param>
    /// <param name="layout">What to propose as the layout.</param>
    public Round? Propose(Moment now, EndProof? proof, EventsLayout layout)
    {
        if (Repeating is not null)
        {
            return Offset == Repeating.After.Offset ? Repeating : null;
        }

        Watch(now, proof);
        var after = _clock.After(_endOfLog.EventTime);
        after = after with
        {
            Offset = Offset,
            Watermark = Math.Max(after.Watermark, IsNew ? JoinedAlready() : _silence.Watermark),

            // An idle partition has had nothing for the grace, so what it lost is in no interval that is still to come.
            IsAfterGap = after.IsAfterGap && !_silence.IsIdle,
        };
        if (!IsDue(now.Uptime, after))
        {
            return null;
        }

        after.LastMessage = _lastOffset is { } offset ? MessageMark.Of(offset, _lastValue) : after.LastMessage;
        var age = now.Uptime - (Offset <= _backlog.Offset ? _backlog.KnownAt : _lastEventAt);
        return new(Partition, (_last?.Number ?? 0) + 1, _log.Offset, _before, after, _clock.Now, _silence.IsSilent, age, layout)
        {
            IsIdle = _silence.IsIdle,
            Writer = _rules.Writer,
        };
    }

    /// <summary>Starts the next round, once all the output of this one has been acknowledged.</summary>
    public void Finish(Round round, Moment now)
    {
        _ahead.Enqueue((round.After.Watermark, Batch.Bytes));
        (_last, _before, _clock) = (round, round.After, new(Grid, _rules.MaxFuture, round.After) { Now = now.Utc });
        (Batch, _lastOffset, _lastValue) = (new(), null, null);
        (Repeating, _lastRoundAt) = (null, Repeating is null ? now.Uptime : null);
    }

    private void Watch(Moment now, EndProof? proof)
    {
        if (_sawEvents)
        {
            _silence.SawEvents(_lastEventAt = now.Uptime);
        }

        if (_sawLateEvents)
        {
            _silence.SawLateEvents(now.Uptime);
        }

        (_sawEvents, _sawLateEvents) = (false, false);
        _lastRead = _lastRead.Offset == Offset ? _lastRead : (Offset, now.Uptime);
        _clock.Now = Batch.Messages == 0 ? now.Utc : _clock.Now;
        _silence.Update(now.Uptime, proof?.Offset <= Offset ? proof : null, _clock.Watermark, _log);
        if (_silence.ProvenAt is { } proven)
        {
            _endOfLog.Update(_clock, proven, isPaused: proven.Uptime - _lastRead.At >= PauseThatEndsBatch, _silence.IsIdle);
        }

        // An idle partition trails the others by the grace, and the interval under way is open in any case.
        var slowest = _ahead.Count == 0 ? Grid.None : _log.Slowest(_log.Layout?.Partitions ?? 1) + Grid.Length + (2 * Grid.Grace);
        while (_ahead.TryPeek(out var oldest) && (oldest.Watermark <= slowest || oldest.Bytes == 0))
        {
            _ahead.Dequeue();
        }

        _isFarAhead = _ahead.Sum(round => round.Bytes) > MaxBytesAhead;
    }

    // Until its first round was logged, the join stage closed intervals without waiting for a partition that was added.
    private long JoinedAlready() => _last is null ? Grid.None : _log.Slowest(_log.Layout!.FirstPartitions);

    private bool IsDue(long uptime, CutState after) =>
        IsNew || Batch.Bytes >= MaxBatchBytes || _lastRoundAt is not { } lastRoundAt
        || uptime - lastRoundAt >= (Partition == 0 ? FirstHeartbeat : Heartbeat)
        || (_silence.IsSilent, _silence.IsIdle) != (_last!.IsSilent, _last.IsIdle)
        || Grid.StartOf(after.Watermark) != Grid.StartOf(_before.Watermark)
        || Grid.StartOf(after.EventTime) != Grid.StartOf(_before.EventTime)
        || (after.Offset > _before.Offset
            && (uptime - lastRoundAt >= MaxBatchAge || uptime - _lastRead.At >= PauseThatEndsBatch));
}
