namespace MultiRdpg.Streaming.Signals;

/// <summary>The list of signals. A new one is its own file, and one line here.</summary>
internal static class AllSignals
{
    public static TotalSignal Edges { get; } = new EdgesSignal();

    public static Signal Model { get; } = new ModelSignal();

    public static IReadOnlyList<Signal> List { get; } =
    [
        Edges,
        new WeightSignal(),
        new RewiringSignal(),
        new DegreeSignal(),
        new NewPartnersSignal(),
        new OtherPartnersSignal(),
        new NewGroupSignal(),
        new CoordinationSignal(),
        new NewPairSignal(),
        new NodeWeightSignal(),
        new PairWeightSignal(),
        new DirectionSignal(sent: true),
        new DirectionSignal(sent: false),
        new CommunityActivitySignal(),
        new CommunityOutflowSignal(),
        new CommunityFlowSignal(),
        new CommunityWeightSignal(),
        new SplitSignal(),
        Model,
    ];
}
