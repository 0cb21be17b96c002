using MultiRdpg.Streaming;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Join;

/// <param name="Grid">The intervals.</param>
/// <param name="OnlyStream">The stream of all events, unless a field names it.</param>
/// <param name="MaxEmpty">A stream is dropped after this many empty snapshots in a row, until its next event.</param>
/// <param name="MaxStreams">Streams beyond this many get no empty snapshots.</param>
internal sealed record JoinRules(Grid Grid, string? OnlyStream, int MaxEmpty, int MaxStreams)
{
    public static JoinRules Of(WorkerSettings settings) => new(
        new(settings.Events!), settings.Events!.Fields.Stream is null ? settings.Events.Stream : null, settings.Events.MaxEmpty,
        settings.Limits.MaxStreams);
}

/// <summary>The snapshots of one interval, and whether it was already closed when the group first started.</summary>
internal sealed record ClosedInterval(List<Snapshot> Snapshots, bool IsBackfill);

/// <summary>
/// Makes the snapshots of the streams in one partition of the pieces topic. It has no I/O and reads no clock, and the same
/// records always give the same snapshots. After each record, its owner calls <see cref="CloseNext"/> until that gives null.
/// </summary>
internal sealed class Joiner
{
    // A restart sends again what was sent since the last checkpoint, and a stream knows its last 64 snapshots for duplicates.
    private const int MaxIntervalsUnsaved = 32;
    private const long SaveDelay = 5 * TimeSpan.TicksPerSecond;

    // Bounds what a restart reads, and frees long intervals and stray events from the pieces topic's retention.
    private const long MaxRereadTime = TimeSpan.TicksPerHour;

    // A stream's first few events that are followed by so many intervals without any come from a clock that was not set.
    private const int LongGapInIntervals = 1000;

    private readonly JoinRules _rules;
    private readonly SortedList<long, OpenInterval> _open;
    private readonly KnownStreams _streams;
    private readonly Dictionary<int, (long Watermark, long Offset)> _progress = [];
    private readonly bool _hasLostPieces;
    private EventsLayout? _layout;
    private long _next;
    private long _completeFrom;
    private long _closed;
    private int _unsaved;
    private long _savedAt;

    /// <param name="rules">The settings.</param>
    /// <param name="saved">The last checkpoint, if there is one.</param>
    /// <param name="low">The first offset that the partition retains.</param>
    /// <param name="committed">The group's offset, if it has one.</param>
    /// <param name="uptime">Now, in ticks.</param>
    public Joiner(JoinRules rules, JoinCheckpoint? saved, long low, long? committed, long uptime)
    {
        (_rules, _savedAt) = (rules, uptime);
        (_next, _completeFrom) = (saved?.Next ?? Grid.None, saved?.CompleteFrom ?? Grid.None);
        (_streams, _open) = (saved?.Streams ?? new(), new(saved?.Intervals ?? []));

        // Starting early is harmless. Release 0.2.0 committed the offset to resume from, which a mirror translates.
        Offset = Math.Max(low, Math.Min(saved?.ResumeOffset ?? low, committed ?? low));
        _hasLostPieces = (saved?.ResumeOffset ?? 0) < low;
    }

    /// <summary>The next offset to read.</summary>
    public long Offset { get; private set; }

    /// <summary>Is told each range of intervals that is left out because events or pieces were deleted unread.</summary>
    public Action<long, long>? OnLeftOut { get; init; }

    /// <summary>Is told each gap after a stream's first events that gets no empty snapshots.</summary>
    public Action<long, long>? OnLongGap { get; init; }

    /// <summary>Whether retention has deleted pieces that were still needed.</summary>
    public bool LostPieces { get; private set; }

    /// <inheritdoc cref="KnownStreams.IsFlooded"/>
    public bool IsFlooded => _streams.IsFlooded;

    private Grid Grid => _rules.Grid;

    /// <exception cref="InvalidDataException">The record is damaged.</exception>
    public void Take(PiecesRecord? record, long offset, long uptime)
    {
        Offset = offset + 1;
        if (record is Progress progress)
        {
            Take(progress, offset);
        }
        else if (record is StreamRecord piece && Grid.StartOf(piece.Interval) is var start && start >= _next)
        {
            (_open.GetValueOrDefault(start) ?? (_open[start] = new(offset, uptime))).Add(piece);
        }
    }

    /// <summary>The next interval that every events partition has passed, or null.</summary>
    public ClosedInterval? CloseNext()
    {
        while ((_streams.Names.Count > 0 || SkipToFirstPiece()) && _next < _closed)
        {
            var busyAgainAt = _open.Count == 0 ? _closed : Math.Min(_open.Keys[0], _closed);
            if ((busyAgainAt - _next) / Grid.Length > LongGapInIntervals && _streams.ForgetYoung())
            {
                OnLongGap?.Invoke(_next, busyAgainAt);
                continue;
            }

            _unsaved++;
            if (_next >= _completeFrom)
            {
                return Close();
            }

            var end = Math.Min(_completeFrom, _closed);
            OnLeftOut?.Invoke(_next, end);
            _open.Keys.TakeWhile(start => start < end).ToList().ForEach(start => _open.Remove(start));
            _next = end;
        }

        return null;
    }

    /// <summary>A checkpoint, if one is due. All that was closed must have been acknowledged.</summary>
    public JoinCheckpoint? Save(long uptime)
    {
        var delay = _unsaved >= MaxIntervalsUnsaved ? 0 : _unsaved > 0 ? SaveDelay : MaxRereadTime;
        if (uptime - _savedAt < delay || _progress.Count != _layout?.Partitions)
        {
            return null;
        }

        foreach (var interval in _open.Values.Where(interval => uptime - interval.OpenedAt >= MaxRereadTime))
        {
            interval.FirstOffset = null;
        }

        (_unsaved, _savedAt) = (0, uptime);
        var resume = _progress.Values.Select(progress => progress.Offset)
            .Concat(_open.Values.Select(interval => interval.FirstOffset).OfType<long>()).Min();
        var held = _open.Where(open => open.Value.FirstOffset is null).ToDictionary();
        return new(resume, _next, _completeFrom, _streams, held, ReadTo: Offset);
    }

    private void Take(Progress progress, long offset)
    {
        var isFirst = !_progress.TryGetValue(progress.Partition, out var known);
        if (progress.Watermark < known.Watermark)
        {
            return;
        }

        // The pieces that a partition had sent by then reach as far as its events, and a grace beyond.
        var lostUntil = isFirst && _hasLostPieces && Math.Max(progress.Watermark, progress.Reach) != Grid.None
            ? Grid.EndOf(Math.Max(progress.Watermark + Grid.Grace, progress.Reach) + Grid.Grace)
            : Grid.None;
        LostPieces |= lostUntil != Grid.None;
        _completeFrom = Math.Max(_completeFrom, Math.Max(lostUntil, progress.CompleteFrom));
        _progress[progress.Partition] = (progress.Watermark, offset);
        _layout = progress.Layout with { Partitions = Math.Max(progress.Layout.Partitions, _layout?.Partitions ?? 0) };
        _closed = _progress.Count < _layout.Partitions ? Grid.None : Grid.StartOf(_progress.Values.Min(all => all.Watermark));
    }

    // Without a stream there are no empty snapshots to make.
    private bool SkipToFirstPiece()
    {
        if (_open.Count == 0 || _open.Keys[0] >= _closed)
        {
            return false;
        }

        // As in replay, a lone stream starts at --from. A --from in the distant past only sets where the intervals begin.
        if (_next == Grid.None && _rules.OnlyStream is { } stream && (_open.Keys[0] - Grid.From) / Grid.Length < _rules.MaxEmpty)
        {
            _next = Grid.From!.Value;
            _streams.Expect(stream);
        }
        else
        {
            _next = _open.Keys[0];
        }

        return true;
    }

    private ClosedInterval Close()
    {
        var time = new DateTimeOffset(_next, TimeSpan.Zero);
        var interval = _open.GetValueOrDefault(_next);
        _open.Remove(_next);
        _next = Grid.EndOf(_next);
        var snapshots = new List<Snapshot>();
        foreach (var stream in _streams.Names.Union(interval?.Streams.Keys ?? []).Order(StringComparer.Ordinal))
        {
            var sums = interval?.Streams.GetValueOrDefault(stream);
            snapshots.Add(new(stream, time, sums?.ToGraph() ?? Graph.Empty) { Communities = interval?.CommunitiesOf(stream) });
            _streams.Count(stream, isEmpty: sums is null, _rules);
        }

        _streams.ForgetOneOffsIfFlooded();
        return new(snapshots, IsBackfill: _next + Grid.Grace <= _layout!.StartedAt);
    }
}
