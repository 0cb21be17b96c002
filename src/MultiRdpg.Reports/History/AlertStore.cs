using System.Collections.Concurrent;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>
/// Alerts in two budgets of memory: the newest whole, and many more in brief. One thread at a time may write, while any read.
/// </summary>
/// <param name="wholeBytes">For the evidence and the other lists.</param>
/// <param name="briefBytes">For the rest.</param>
internal sealed class AlertStore(long wholeBytes, long briefBytes)
{
    private readonly ConcurrentDictionary<string, PastAlert> _alerts =
        new(concurrencyLevel: 1, capacity: 31, StringComparer.Ordinal);

    // Each name is held once, however many alerts have it.
    private readonly Dictionary<string, (string Text, int Uses)> _names = new(StringComparer.Ordinal);

    // Spikes have budgets of their own, so that they never push out a change.
    private readonly Budget[] _whole = [new(wholeBytes * 3 / 4), new(wholeBytes / 4)];
    private readonly Budget[] _brief = [new(briefBytes * 7 / 8), new(briefBytes / 8)];

    /// <summary>When the newest change or recovery was raised that had to make room.</summary>
    public DateTimeOffset? DroppedUntil { get; private set; }

    /// <summary>In no order. It takes no lock.</summary>
    public IEnumerable<PastAlert> All => _alerts.Select(entry => entry.Value);

    public PastAlert? Find(string id) => _alerts.GetValueOrDefault(id);

    public void Update(string id, Func<PastAlert, PastAlert> change)
    {
        if (Find(id) is { } past)
        {
            _alerts[id] = change(past);
        }
    }

    /// <summary>A whole alert replaces one that was known only by its summary.</summary>
    /// <param name="past">The alert, which may have come before.</param>
    /// <param name="written">When it was produced. The oldest make room.</param>
    public void Keep(PastAlert past, DateTimeOffset written)
    {
        var known = Find(past.Id);
        if (known is not null && (past.IsSummaryOnly || !known.IsSummaryOnly))
        {
            _alerts[past.Id] = known.Place == past.Place || past.Place is null ? known : known with { Place = past.Place };
            return;
        }

        var (whole, brief) = (_whole[past.IsSpike ? 1 : 0], _brief[past.IsSpike ? 1 : 0]);
        brief.Left += known is null ? 0 : Release(known);
        _alerts[past.Id] = past = past with
        {
            Stream = Hold(past.Stream),
            Nodes = Array.ConvertAll(past.Nodes, Hold),
            Communities = Array.ConvertAll(past.Communities, Hold),
            LastOpen = known?.LastOpen,
        };
        brief.Add(past.Id, written, BriefSize(past));
        if (past.Result is not null)
        {
            whole.Add(past.Id, written, WholeSize(past.Alert));
        }

        MakeRoom(whole, brief);
    }

    // Two bytes a character and eight a number, and a rough allowance for the objects that hold them.
    private static long BriefSize(PastAlert past) =>
        520 + (2 * (past.Id.Length + past.Alert.Summary.Length)) + (8 * (past.Nodes.Length + past.Communities.Length));

    private static long NameSize(string name) => 70 + (2 * name.Length);

    private static long WholeSize(Alert alert) => 4000
        + alert.TopNodes.Select(node => node.Id).Concat(alert.Subjects.Select(subject => subject.Id))
            .Concat(alert.Communities.SelectMany(community => community.Members))
            .Concat(
                alert.TopEdges.Concat(alert.Evidence?.Neighbourhood ?? []).SelectMany(edge => new[] { edge.Source, edge.Target }))
            .Sum(NameSize)
        + (alert.Evidence?.Series.Sum(series => 250L + (10 * series.Values.Count)) ?? 0);

    private void MakeRoom(Budget whole, Budget brief)
    {
        while (whole.TakeOldestIfOver() is { } id)
        {
            if (Find(id) is { Result: not null } old)
            {
                (_alerts[id], whole.Left) = (old.InBrief(), whole.Left + WholeSize(old.Alert));
            }
        }

        while (brief.TakeOldestIfOver() is { } id)
        {
            if (_alerts.TryRemove(id, out var old))
            {
                (brief.Left, whole.Left) =
                    (brief.Left + Release(old), whole.Left + (old.Result is null ? 0 : WholeSize(old.Alert)));
                DroppedUntil = old.IsSpike || DroppedUntil > old.Raised ? DroppedUntil : old.Raised;
            }
        }
    }

    private string Hold(string name)
    {
        var (text, uses) = _names.GetValueOrDefault(name, (name, 0));
        _names[name] = (text, uses + 1);
        _brief[0].Left -= uses == 0 ? NameSize(name) : 0;
        return text;
    }

    /// <summary>Lets go of its names, and gives its own size.</summary>
    private long Release(PastAlert past)
    {
        foreach (var name in past.Nodes.Concat(past.Communities).Append(past.Stream))
        {
            if (_names[name] is { Uses: > 1 } held)
            {
                _names[name] = (held.Text, held.Uses - 1);
            }
            else
            {
                _names.Remove(name);
                _brief[0].Left += NameSize(name);
            }
        }

        return BriefSize(past);
    }

    private sealed class Budget(long bytes)
    {
        private readonly PriorityQueue<string, DateTimeOffset> _oldest = new();

        public long Left { get; set; } = bytes;

        public void Add(string id, DateTimeOffset written, long size)
        {
            _oldest.Enqueue(id, written);
            Left -= size;
        }

        public string? TakeOldestIfOver() => Left < 0 && _oldest.TryDequeue(out var id, out _) ? id : null;
    }
}
