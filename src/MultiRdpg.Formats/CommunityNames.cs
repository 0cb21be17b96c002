namespace MultiRdpg.Formats;

/// <summary>Collects the communities that the events, rows or parts of one snapshot give their nodes.</summary>
internal sealed class CommunityNames
{
    private readonly Dictionary<string, (long Time, string Name)> _latest = [];

    public int Count => _latest.Count;

    public IReadOnlyDictionary<string, (long Time, string Name)> Latest => _latest;

    /// <summary>The latest name wins, and at one time that which sorts last, so the order of arrival does not matter.</summary>
    public void Assign(string node, string community, long time = 0)
    {
        if (!_latest.TryGetValue(node, out var known) || time > known.Time
            || (time == known.Time && string.CompareOrdinal(community, known.Name) > 0))
        {
            _latest[node] = (time, community);
        }
    }

    /// <summary>Null if no node has one.</summary>
    public Dictionary<string, string>? ToDictionary() =>
        Count == 0 ? null : _latest.ToDictionary(member => member.Key, member => member.Value.Name);
}
