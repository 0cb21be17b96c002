using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>The communities of a window's nodes, given or learnt. A community goes by its place in <see cref="Ids"/>.</summary>
internal sealed class Partition
{
    /// <summary>The label of a node that is in no community.</summary>
    public const int None = -1;

    private readonly Func<string, string?>? _namesakes;
    private readonly Lazy<int[][]> _members;

    /// <param name="window">The snapshots.</param>
    /// <param name="totalDegrees">Of its nodes.</param>
    /// <param name="idOf">The id of a node's community, or null.</param>
    /// <param name="smallest">A community with fewer members in the window is none.</param>
    /// <param name="namesakes">For learnt communities, gives the member that one is named after, or null to use its id.</param>
    public Partition(
        Window window, double[] totalDegrees, Func<int, string?> idOf, int smallest, Func<string, string?>? namesakes = null)
    {
        (Window, TotalDegrees, _namesakes) = (window, totalDegrees, namesakes);
        string?[] ids = [.. Enumerable.Range(0, window.NodeCount).Select(idOf)];
        var sizes = ids.OfType<string>().CountBy(id => id).Where(each => each.Value >= smallest)
            .OrderBy(each => each.Key, Graphs.IdOrder.Instance).ToArray();
        (Ids, Sizes) = (Array.ConvertAll(sizes, each => each.Key), Array.ConvertAll(sizes, each => each.Value));
        var places = Ids.Index().ToDictionary(each => each.Item, each => each.Index);
        Labels = Array.ConvertAll(ids, id => id is null ? None : places.GetValueOrDefault(id, None));
        _members = new(GroupMembers);
    }

    public Window Window { get; }

    /// <summary>Each node's degrees in all snapshots together.</summary>
    public double[] TotalDegrees { get; }

    /// <summary>In <see cref="Graphs.IdOrder"/>.</summary>
    public string[] Ids { get; }

    public int[] Sizes { get; }

    /// <summary>For each node of the window, its community or <see cref="None"/>.</summary>
    public int[] Labels { get; }

    public int Count => Ids.Length;

    public bool IsLearnt => _namesakes is not null;

    /// <summary>The communities, the largest first.</summary>
    public IEnumerable<int> BySize => Enumerable.Range(0, Count).OrderByDescending(community => Sizes[community]);

    /// <summary>-1 if there is no such community.</summary>
    public int PlaceOf(string id) => Math.Max(None, Array.BinarySearch(Ids, id, Graphs.IdOrder.Instance));

    /// <summary>The member that a learnt community is named after, if any.</summary>
    public string? Namesake(int community) => _namesakes?.Invoke(Ids[community]);

    public string Name(int community) => Namesake(community) is { } member ? $"{member}'s community" : Ids[community];

    /// <summary>In the window's order.</summary>
    public int[] Members(int community) => _members.Value[community];

    public IEnumerable<int> Busiest(int community) => Members(community).OrderByDescending(node => TotalDegrees[node]);

    /// <summary>The labels of snapshot k's own nodes.</summary>
    public int[] OwnLabels(int k) => Array.ConvertAll(Window[k].Places, place => Labels[place]);

    public Community Record(int community, IEnumerable<int> listed) =>
        new(Name(community), Sizes[community], [.. listed.Select(node => Window.Ids[node])]) { Id = Ids[community] };

    private int[][] GroupMembers()
    {
        var (members, filled) = (Array.ConvertAll(Sizes, size => new int[size]), new int[Count]);
        for (var node = 0; node < Labels.Length; node++)
        {
            if (Labels[node] is not None and var label)
            {
                members[label][filled[label]++] = node;
            }
        }

        return members;
    }
}
