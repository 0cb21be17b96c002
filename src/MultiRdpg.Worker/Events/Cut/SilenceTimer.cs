using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// Moves the watermark of a partition that has no events. It needs an <see cref="EndProof"/>, so an outage, a backlog, an open
/// transaction or a withdrawn right is never silence. Times are ticks of the worker's uptime.
/// </summary>
/// <param name="grace">In ticks.</param>
/// <param name="startedAt">When this worker took the partition.</param>
/// <param name="lastWatchedAt">When its last owner last watched it.</param>
internal sealed class SilenceTimer(long grace, long startedAt, long lastWatchedAt)
{
    /// <summary>A proof is good for this long. A longer time without an answer counts as an outage.</summary>
    public const long MaxProofAge = 3 * TimeSpan.TicksPerSecond;

    /// <summary>After an outage, producers get this long to send what they hold. Their clients back off for up to 10 s.</summary>
    public const long ReconnectTime = 12 * TimeSpan.TicksPerSecond;

    private long _idleFrom = startedAt + grace;
    private long _silentFrom;
    private long? _pacedTo;
    private EndProof? _proof;

    /// <summary>The watermark that idleness has earned, or <see cref="Grid.None"/>.</summary>
    public long Watermark { get; private set; }

    /// <summary>A recent moment whose messages have all been cut, if there is one.</summary>
    public Moment? ProvenAt { get; private set; }

    /// <summary>Whether the partition has had no usable event for the grace. It then follows the others.</summary>
    public bool IsIdle { get; private set; }

    /// <summary>Whether it has had no late event either. When all partitions are silent, they move at the clock's pace.</summary>
    public bool IsSilent { get; private set; }

    public void SawEvents(long uptime) => _idleFrom = Math.Max(_idleFrom, uptime + grace);

    /// <summary>A producer that is catching up is not silent, and running on would only make more of its events late.</summary>
    public void SawLateEvents(long uptime) => _silentFrom = uptime + grace;

    /// <param name="uptime">Now.</param>
    /// <param name="proof">A proof whose messages have all been cut, if there is one.</param>
    /// <param name="watermark">Where the partition stands.</param>
    /// <param name="log">Where the others stand.</param>
    public void Update(long uptime, EndProof? proof, long watermark, RoundLog log)
    {
        if (proof is { ReadableSince: var since }
            && (_proof is null ? since - lastWatchedAt > MaxProofAge : since != _proof.ReadableSince))
        {
            _idleFrom = Math.Max(_idleFrom, since + Math.Max(grace, ReconnectTime));
        }

        _proof = proof ?? _proof;
        ProvenAt = _proof?.AskedAt.Uptime >= uptime - MaxProofAge ? _proof.AskedAt : null;
        (IsIdle, IsSilent) = (ProvenAt?.Uptime >= _idleFrom, ProvenAt?.Uptime >= Math.Max(_idleFrom, _silentFrom));
        if (!IsIdle || ProvenAt is not { } proven)
        {
            (Watermark, _pacedTo) = (Grid.None, null);
            return;
        }

        var (isPaced, reached) = (IsSilent && log.IsAllSilent, Math.Max(Watermark, watermark));
        var paced = isPaced && reached != Grid.None ? reached + proven.Uptime - (_pacedTo ?? proven.Uptime) : reached;

        // The others' event time of a grace ago: an earlier event that has still not come is more than the grace late.
        var followed = Math.Min(log.EventTimeAt(proven.Uptime - grace), log.SlowestBusy);
        (Watermark, _pacedTo) = (Math.Min(Math.Max(paced, followed), proven.Utc - grace), isPaced ? proven.Uptime : null);
    }
}
