using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// Finds the time that most of a partition's recent events have reached. The median of the last nine is the candidate. Each
/// later event votes for it if it has reached it, and against it if not. A candidate that falls below zero is replaced.
/// </summary>
/// <remarks>
/// If a share p of the events come from fast clocks, at random, one of their times wins with a chance of (p / (1 − p))^32:
/// about 10⁻¹² for p = 0.3. Against a burst of them, a longer step needs more votes.
/// </remarks>
internal sealed class Majority
{
    /// <summary>The least lead with which a candidate wins.</summary>
    public const int MinLead = 32;

    // Bounds how long a true pause holds the intervals open, and so what the join stage must keep in memory.
    private const int MaxLead = 100_000;

    // One pause says little about the usual spacing.
    private const double MaxSpacingGrowth = 16;

    private readonly long[] _recent = new long[VoteState.RecentLength];
    private int _next;
    private long _candidate;
    private long _lastWinner;
    private long _sinceLastWinner;

    public Majority(VoteState? saved)
    {
        if (saved is not null)
        {
            saved.Recent.CopyTo(_recent, 0);
            (Count, _next) = (saved.Recent.Length, saved.Recent.Length % _recent.Length);
            (_candidate, Lead, Spacing) = (saved.Candidate, saved.Lead, saved.Spacing);
            (_lastWinner, _sinceLastWinner) = (saved.LastWinner, saved.SinceLastWinner);
        }
    }

    /// <summary>How many recent times it has.</summary>
    public int Count { get; private set; }

    /// <summary>The candidate's votes, less those against it.</summary>
    public int Lead { get; private set; }

    /// <summary>The usual time from one event to the next, in ticks; 0 until that is known.</summary>
    public long Spacing { get; private set; }

    /// <summary>What more than half of the recent times have reached. One event alone has reached nothing.</summary>
    public long Median => Count < 2 ? Grid.None : Sorted((Count - 1) / 2);

    /// <summary>
    /// What the last two events have reached, if they follow the others at the others' pace; otherwise the median.
    /// </summary>
    public long Newest
    {
        get
        {
            var (median, both) = (Median, Count < 2 ? Grid.None : Math.Min(Back(1), Back(2)));
            return both > median && both - median <= 4 * (median - Sorted(0)) ? both : median;
        }
    }

    /// <summary>Takes an event's time. Gives the candidate if it has now won, and otherwise <see cref="Grid.None"/>.</summary>
    /// <param name="time">The event's.</param>
    /// <param name="reached">Where the partition stands. A step from there needs half the events that it usually holds.</param>
    public long Add(long time, long reached)
    {
        (_recent[_next], _next) = (time, _next + 1 == _recent.Length ? 0 : _next + 1);
        (Count, _sinceLastWinner) = (Math.Min(Count + 1, _recent.Length), _sinceLastWinner + 1);
        Lead += time >= _candidate ? 1 : -1;
        if (_candidate == Grid.None || Lead < 0)
        {
            (_candidate, Lead) = (Count == _recent.Length ? Median : Grid.None, 0);
        }
        else if (Lead >= MinLead && (Spacing == 0 || Lead >= MaxLead || 2.0 * Lead * Spacing >= _candidate - reached))
        {
            // The votes that a long step has gathered also help the shorter ones that catch up after it.
            var winner = _candidate;
            MeasureSpacing(winner);
            (_candidate, Lead) = (Median, (Lead - MinLead) / 2);
            return winner;
        }

        return Grid.None;
    }

    public VoteState Save() => new(
        [.. Enumerable.Range(0, Count).Select(index => Back(Count - index))], _candidate, Lead, Spacing, _lastWinner,
        _sinceLastWinner);

    private long Back(int events) => _recent[(_next - events + _recent.Length) % _recent.Length];

    private long Sorted(int place)
    {
        Span<long> sorted = stackalloc long[Count];
        _recent.AsSpan(0, Count).CopyTo(sorted);
        sorted.Sort();
        return sorted[place];
    }

    private void MeasureSpacing(long winner)
    {
        if (winner > _lastWinner && _lastWinner != Grid.None)
        {
            var measured = Math.Max(1, (double)(winner - _lastWinner) / Math.Max(1, _sinceLastWinner));
            Spacing = (long)(Spacing <= 0 ? measured : Math.Sqrt(Spacing * Math.Min(measured, MaxSpacingGrowth * Spacing)));
        }

        // Events whose times are rounded share one time for many steps.
        (_lastWinner, _sinceLastWinner) = (winner, winner == _lastWinner ? _sinceLastWinner : 0);
    }
}
