namespace MultiRdpg.Worker.Stages;

/// <summary>Every message that a partition had at one moment has been received, those of open transactions included.</summary>
/// <param name="AskedAt">That moment.</param>
/// <param name="Offset">The end of the log then.</param>
/// <param name="ReadableSince">The uptime since which the partition had been readable without a break.</param>
internal sealed record EndProof(Moment AskedAt, long Offset, long ReadableSince);

/// <summary>
/// How far a partition has been read, held against the brokers' watermarks. A lack of messages proves nothing: the partition
/// may be paused or unreadable, or a transaction may hold its messages back. The proof is to have reached an end of the log
/// that was asked for at a known time. Thread-safe.
/// </summary>
/// <param name="committed">The group's offset when the partition was assigned, if it had one.</param>
/// <param name="maxAnswerGap">A longer time without an answer is a break, in ticks.</param>
internal sealed class ReadProgress(long? committed, long maxAnswerGap = long.MaxValue)
{
    private const long ReportAfter = 10 * TimeSpan.TicksPerSecond;

    // Flink and Kafka Connect keep a transaction open from one checkpoint to the next, which is no fault.
    private const long LongTransaction = TimeSpan.TicksPerMinute;

    private readonly Lock _gate = new();
    private long? _position;
    private bool _isAtStableEnd;
    private (long From, long To) _widestGap;
    private EndProof? _target;
    private (long Since, long? Position)? _behind;
    private string? _fetchError;
    private long _answeredAt;
    private long? _readableSince;
    private long? _unreadableSince;

    /// <summary>The latest proof.</summary>
    public EndProof? Proof { get; private set; }

    /// <summary>The end of the log, as last heard.</summary>
    public long? End { get; private set; }

    /// <summary>Why the partition has not been readable for a while; null if it is.</summary>
    public string? Failure { get; private set; }

    /// <summary>The poll has delivered <paramref name="offset"/>, as a message or as the end of what is committed.</summary>
    public void Received(long offset, bool isEnd)
    {
        lock (_gate)
        {
            if ((_position ?? committed) is { } expected && offset - expected > _widestGap.To - _widestGap.From)
            {
                _widestGap = (expected, offset);
            }

            (_position, _isAtStableEnd, _fetchError) = (isEnd ? offset : offset + 1, isEnd, null);
        }
    }

    /// <summary>The consumer was moved on purpose, so what it passed over is not lost.</summary>
    public void Moved(long offset)
    {
        lock (_gate)
        {
            (_position, _isAtStableEnd, _widestGap) = (offset, false, default);
        }
    }

    /// <summary>Holds until the poll delivers something again.</summary>
    public void FetchFailed(string cause)
    {
        lock (_gate)
        {
            _fetchError = cause;
        }
    }

    /// <summary>
    /// Takes the brokers' answer, and gives the number of messages that they have deleted unread since the last.
    /// </summary>
    /// <param name="askedAt">No later than the question.</param>
    /// <param name="low">The first offset that is retained.</param>
    /// <param name="high">The end of the log, which is past the last stable offset while a transaction is open.</param>
    /// <param name="isPaused">Whether the worker itself holds the messages back.</param>
    public long Watermarks(Moment askedAt, long low, long high, bool isPaused)
    {
        lock (_gate)
        {
            var now = askedAt.Uptime;
            _behind = isPaused || _position >= high ? null
                : _behind is { } before && before.Position == _position ? before
                : (now, _position);
            (_readableSince, _answeredAt, End) = (now - _answeredAt > maxAnswerGap ? null : _readableSince, now, high);
            Judge(now, _fetchError ?? WhyBehind(now - _behind?.Since));

            // A busy partition is seldom at its end, but it does pass the end that it had a while ago.
            var asked = _readableSince is { } since ? new EndProof(askedAt, high, since) : null;
            var reached = _position >= high ? asked : _position >= _target?.Offset ? _target : null;
            (Proof, _target) = (reached ?? Proof, reached is null && asked is not null ? _target ?? asked : asked);

            // Compaction and transactions leave gaps too, but not below the low watermark.
            var lost = Math.Max(0, Math.Min(_widestGap.To, low) - _widestGap.From);
            _widestGap = default;
            return lost;
        }
    }

    public void NoWatermarks(Moment askedAt, string cause)
    {
        lock (_gate)
        {
            Judge(askedAt.Uptime, cause);
        }
    }

    private string? WhyBehind(long? waited) => waited <= (_isAtStableEnd ? LongTransaction : ReportAfter) || waited is null ? null
        : _isAtStableEnd ? $"its messages from offset {_position} on do not arrive, as when a producer's transaction stays open; "
            + "find that producer with kafka-transactions.sh"
        : "it has messages, but none arrive";

    private void Judge(long now, string? failure)
    {
        _readableSince = failure is null ? _readableSince ?? now : null;
        _unreadableSince = failure is null ? null : _unreadableSince ?? now;
        Failure = now - _unreadableSince >= ReportAfter ? failure : null;
    }
}
