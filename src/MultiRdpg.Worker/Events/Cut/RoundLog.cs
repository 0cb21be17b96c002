using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// What a worker has read of the log of rounds: how far every events partition has come, whoever owns it. One thread adds to
/// it, and any may read.
/// </summary>
/// <param name="grace">In ticks.</param>
internal sealed class RoundLog(long grace)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, (Round Round, long Offset)> _latest = [];

    // When each recent event time was known to be in the topic. Older ones are folded into _settledEventTime.
    private readonly List<(long KnownAt, long EventTime)> _recent = [];
    private long _settledEventTime;
    private long _offset;

    /// <summary>The next offset to read. Set it after the round before it has been added.</summary>
    public long Offset { get => Volatile.Read(ref _offset); set => Volatile.Write(ref _offset, value); }

    /// <summary>Null until a round has been read.</summary>
    public EventsLayout? Layout { get; private set; }

    /// <summary>The latest that a round has named.</summary>
    public RoundWriter? Writer { get; private set; }

    public bool IsAllSilent { get; private set; }

    /// <summary>
    /// The time that the slowest partition with events has reached. An idle partition gains nothing by going further, since
    /// that one holds the snapshots back anyway, and it could follow a fast clock.
    /// </summary>
    public long SlowestBusy { get; private set; } = long.MaxValue;

    public Round? LatestOf(int partition) => Locked(() => _latest.GetValueOrDefault(partition).Round);

    /// <summary>Whether the round at this offset of the log is its partition's latest, and so did not lose to a rival.</summary>
    public bool IsLatest(int partition, long offset) =>
        Locked(() => _latest.TryGetValue(partition, out var latest) && latest.Offset == offset);

    /// <summary>Whether reading from this offset was enough to find every partition's latest round, and no rival of it.</summary>
    public bool IsCompleteFrom(long offset) =>
        Locked(() => _latest.Count == Layout?.Partitions && _latest.Values.All(latest => latest.Round.LogOffset >= offset));

    /// <summary>The lowest watermark among the first partitions of the events topic.</summary>
    public long Slowest(int partitions) => Locked(() =>
        Enumerable.Range(0, partitions).Min(partition => LatestOf(partition)?.After.Watermark ?? Grid.None));

    /// <summary>The latest event time that any partition had reached at a moment of this worker's uptime.</summary>
    public long EventTimeAt(long uptime) => Locked(() =>
        _recent.Where(known => known.KnownAt <= uptime).Select(known => known.EventTime).Append(_settledEventTime).Max());

    /// <summary>The layout for the next round.</summary>
    /// <param name="events">How many partitions the events topic has.</param>
    /// <param name="pieces">How many the pieces topic has.</param>
    /// <param name="now">The clock.</param>
    public EventsLayout NextLayout(int events, int pieces, long now) => Layout is { } known
        ? known with { Partitions = Math.Max(known.Partitions, events) }
        : new(events, events, pieces, now);

    public void Add(Round round, long offset, long uptime)
    {
        lock (_gate)
        {
            if (round.Number <= LatestOf(round.Partition)?.Number)
            {
                return;
            }

            // Workers that start together each propose a layout. They converge, since all take the earliest.
            var earliest = Layout?.StartedAt <= round.Layout.StartedAt ? Layout : round.Layout;
            Layout = earliest with { Partitions = Math.Max(Layout?.Partitions ?? 0, round.Layout.Partitions) };
            (_latest[round.Partition], Writer) = ((round, offset), round.Writer ?? Writer);

            var (knownAt, eventTime) = (uptime - round.Age, round.After.EventTime);
            _settledEventTime = EventTimeAt(uptime - grace - SilenceTimer.MaxProofAge);
            _recent.RemoveAll(other => other.EventTime <= (other.KnownAt >= knownAt ? eventTime : _settledEventTime));
            _recent.Add((knownAt, eventTime));

            var rounds = _latest.Values.Select(latest => latest.Round);
            IsAllSilent = _latest.Count == Layout.Partitions && rounds.All(latest => latest.IsSilent);
            SlowestBusy = rounds.Where(latest => !latest.IsIdle && !latest.IsSilent)
                .Select(busy => busy.After.Watermark + grace).Append(long.MaxValue).Min();
        }
    }

    private T Locked<T>(Func<T> use)
    {
        lock (_gate)
        {
            return use();
        }
    }
}
