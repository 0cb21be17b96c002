namespace MultiRdpg.Streaming.Forecasts;

/// <summary>What a signal gives one number for. The values are stored, so none may change.</summary>
internal enum UnitKind
{
    Network = 0,
    Node = 1,
    Pair = 2,
    Community = 3,
    CommunityPair = 4,
}

/// <summary>One such thing. Nodes go by their place in the window, and communities by theirs in the partition.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Source">The node or the community, or a pair's first end; -1 for the network.</param>
/// <param name="Target">A pair's second end; otherwise -1.</param>
internal readonly record struct Unit(UnitKind Kind, int Source = -1, int Target = -1)
{
    public static Unit Network { get; } = new(UnitKind.Network);

    public bool IsOfNodes => Kind is UnitKind.Node or UnitKind.Pair;

    public bool IsOfCommunities => Kind is UnitKind.Community or UnitKind.CommunityPair;

    public int[] Nodes => IsOfNodes ? Ends : [];

    public int[] Communities => IsOfCommunities ? Ends : [];

    private int[] Ends => Target >= 0 && Target != Source ? [Source, Target] : [Source];

    public static Unit Node(int node) => new(UnitKind.Node, node);

    public static Unit Pair(int source, int target) => new(UnitKind.Pair, source, target);
}
