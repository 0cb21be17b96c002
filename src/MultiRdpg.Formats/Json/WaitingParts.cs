using MultiRdpg.Streaming;

namespace MultiRdpg.Formats.Json;

/// <summary>A snapshot whose parts will not all come.</summary>
internal sealed record Abandoned<TMessage>(DateTimeOffset Time, List<TMessage> Messages, Refusal Refusal);

/// <summary>
/// One stream's unfinished snapshots, in a topic or in a file. The parts of a few may be interleaved. A snapshot is given up
/// when too many others have begun, or when one that is not older has been accepted.
/// </summary>
internal sealed class WaitingParts<TMessage>(SnapshotLimits limits, DetectorOptions options)
    where TMessage : class
{
    private const int MaxSets = 4;

    private List<PartSet<TMessage>> _sets = [];

    public bool IsEmpty => _sets.Count == 0;

    public long Bytes => _sets.Sum(set => set.Bytes);

    /// <summary>For going back after a failure. A part that was added since is harmless, as any repeat is.</summary>
    public WaitingParts<TMessage> Copy() => new(limits, options) { _sets = [.. _sets] };

    /// <summary>The whole snapshot or a refusal, with the messages that it stands for. Null if the part must wait.</summary>
    /// <param name="message">What brought the part.</param>
    /// <param name="bytes">Its size.</param>
    /// <param name="part">An accepted record that has a part's number.</param>
    /// <param name="now">The clock.</param>
    /// <param name="hasRoom">Whether more parts can be held.</param>
    public (List<TMessage> Messages, ParsedSnapshot Outcome)? Add(
        TMessage message, long bytes, ParsedSnapshot part, DateTimeOffset now, bool hasRoom)
    {
        var time = part.Snapshot!.Time;
        var set = _sets.Find(set => set.Time == time) ?? new(time, part.Parts!.Value, limits, options);
        if (set.Add(message, bytes, part, now) is { } mismatch)
        {
            return ([message], new(null, mismatch));
        }

        _sets.Remove(set);
        var noRoom = hasRoom || set.IsComplete
            ? null
            : new Refusal(Refusal.TooLarge, "too many unfinished snapshots wait in this partition; send one at a time");
        if ((set.TooLarge ?? noRoom) is { } tooLarge)
        {
            return (set.Messages, new(null, tooLarge));
        }

        if (set.IsComplete)
        {
            return (set.Messages, set.Join() with { IsBackfill = part.IsBackfill });
        }

        _sets.Add(set);
        return null;
    }

    /// <summary>To be called when a part must wait.</summary>
    public List<Abandoned<TMessage>> GiveUpSurplus() => _sets.Count > MaxSets && _sets[0] is var oldest
        ? GiveUp(set => set == oldest, $"when {MaxSets} other snapshots had begun")
        : [];

    /// <summary>To be called when a snapshot has been accepted.</summary>
    public List<Abandoned<TMessage>> GiveUpThrough(DateTimeOffset time) =>
        GiveUp(set => set.Time <= time, "when a later snapshot did");

    public List<Abandoned<TMessage>> GiveUp(Predicate<PartSet<TMessage>> isOver, string when)
    {
        var over = _sets.FindAll(isOver);
        _sets.RemoveAll(isOver);
        return over.ConvertAll(set => new Abandoned<TMessage>(set.Time, set.Messages, set.GiveUp(when)));
    }
}
