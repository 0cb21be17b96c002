using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>The communities that an edge list's rows give their two ends.</summary>
internal sealed class RowCommunities
{
    private readonly Chunks<(string? Source, string? Target)> _rows = new();
    private readonly HashSet<string> _names = [];

    public void Add(string? source, string? target) => _rows.Add((Known(source), Known(target)));

    /// <summary>Those of one snapshot's rows. Null if none gives one.</summary>
    public Dictionary<string, string>? Of(int[] rows, Chunks<long> arcs, Chunks<long> times, string[] ids)
    {
        var communities = new CommunityNames();
        foreach (var row in rows)
        {
            Assign(Arc.Source(arcs[row]), _rows[row].Source, row);
            Assign(Arc.Target(arcs[row]), _rows[row].Target, row);
        }

        return communities.ToDictionary();

        void Assign(int node, string? community, int row)
        {
            if (community is not null)
            {
                communities.Assign(ids[node], community, times[row]);
            }
        }
    }

    private string? Known(string? name) =>
        name is null || _names.Add(name) || !_names.TryGetValue(name, out var known) ? name : known;
}
