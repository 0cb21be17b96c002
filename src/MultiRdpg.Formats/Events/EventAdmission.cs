using System.Text;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Events;

/// <summary>
/// Gives events their stored ids. It remembers those it has seen, since a hash costs more than an event. Not thread-safe.
/// </summary>
internal sealed class EventAdmission(PrivacyPolicy policy)
{
    private const int MostRemembered = 1 << 20;

    // Streams with the same patterns share what is remembered.
    private readonly Dictionary<IReadOnlyList<string>, KnownIds> _known = new(ReferenceEqualityComparer.Instance);
    private readonly List<byte[]> _admitted = [];
    private (string? Stream, KnownIds? Ids) _last;

    /// <summary>An event of an erased node keeps its time, and loses that node's edges.</summary>
    public void Admit(Event read)
    {
        if (!policy.ChangesInput)
        {
            return;
        }

        if (_last.Ids is null || _last.Stream != read.Stream || _last.Ids.Stored.Count > MostRemembered)
        {
            var patterns = policy.PatternsFor(read.Stream);
            if (!_known.TryGetValue(patterns, out var ids) || ids.Stored.Count > MostRemembered)
            {
                _known[patterns] = ids = new(patterns, new(), []);
            }

            _last = (read.Stream, ids);
        }

        Admit(read.Sources, _last.Ids);
        Admit(read.Targets, _last.Ids);
        for (var i = read.Communities.Count - 1; i >= 0; i--)
        {
            if (policy.Admit(read.Communities[i].Node, _last.Ids.Patterns) is { } stored)
            {
                read.Communities[i] = (stored, read.Communities[i].Community);
            }
            else
            {
                read.Communities.RemoveAt(i);
            }
        }
    }

    private void Admit(IdList ids, KnownIds known)
    {
        _admitted.Clear();
        for (var i = 0; i < ids.Count; i++)
        {
            var id = ids[i];
            var place = known.Given.Add(id, IdTable.Hash(id));
            if (place == known.Stored.Count)
            {
                var stored = policy.Admit(Encoding.UTF8.GetString(id), known.Patterns);
                known.Stored.Add(stored is null ? null : Encoding.UTF8.GetBytes(stored));
            }

            if (known.Stored[place] is { } bytes)
            {
                _admitted.Add(bytes);
            }
        }

        ids.Clear();
        foreach (var id in _admitted)
        {
            ids.Add(id);
        }
    }

    private sealed record KnownIds(IReadOnlyList<string> Patterns, IdTable Given, List<byte[]?> Stored);
}
