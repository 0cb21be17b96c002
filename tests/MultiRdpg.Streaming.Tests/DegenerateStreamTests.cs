namespace MultiRdpg.Streaming.Tests;

public sealed class DegenerateStreamTests
{
    private const int Onset = 30;
    private const int Length = 70;
    private static readonly Graph Empty = Graph.FromEdges([]);
    private static readonly Graph[] Lively = Streams.Lively(Length, nodes: 40);

    public static TheoryData<string, int> Cases { get; } = new()
    {
        { "constant", 0 }, { "gains an edge", 0 }, { "small and gains an edge", 0 }, { "empty", 0 }, { "nodes without edges", 0 },
        { "single pair", 0 }, { "single loop", 0 }, { "one snapshot missing from a frozen graph", 0 },
        { "one snapshot in an empty stream", 0 },
        { "falls silent", 1 }, { "frozen and falls silent", 1 }, { "wakes up", 1 }, { "wakes up frozen", 1 },
        { "rewired", 1 }, { "partly rewired", 1 }, { "nodes replaced", 1 }, { "frozen and nodes replaced", 1 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Observe_ADegenerateStream_GivesFiniteNumbersAndTheRightAlerts(string name, int count)
    {
        var alerts = Streams.Alerts(Enumerable.Range(0, Length).Select(t => GraphOf(name, t)));

        Assert.Equal(Enumerable.Repeat<long?>(Onset, count), alerts.Select(result => result.Alert?.OnsetSequence));
        Assert.All(alerts, result => Assert.Equal(10, result.Alert!.TopNodes.Count));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Observe_ADegenerateStreamAndTheHomogeneityTest_GivesAPValueInEitherEngine(string name, int count)
    {
        var graphs = Enumerable.Range(Onset - 2, 4).Select(t => GraphOf(name, t)).ToArray();
        foreach (var exact in (bool[])[false, true])
        {
            var last = Streams.Run(graphs, new() { Permutations = 9, Exact = exact })[^1];

            Assert.NotNull(last.Homogeneity);
            Assert.InRange(last.Homogeneity.PValue, 0.1, count > 0 && !name.Contains("rewired") ? 0.1 : 1);
        }
    }

    private static Graph GraphOf(string name, int t) => (name, t >= Onset) switch
    {
        ("empty", _) or ("wakes up" or "wakes up frozen", false) or ("falls silent" or "frozen and falls silent", true) => Empty,
        ("nodes without edges", _) => Graph.FromEdges([], ["a", "b", "c"]),
        ("single pair", _) => Graph.FromEdges([("a", "b")]),
        ("single loop", _) => Graph.FromEdges([("a", "a")]),
        ("small and gains an edge", var late) => Graph.FromEdges([("a", "b"), ("b", "c"), late ? ("c", "d") : ("a", "b")]),
        ("one snapshot missing from a frozen graph", _) => t == Onset ? Empty : Lively[0],
        ("one snapshot in an empty stream", _) => t == Onset ? Lively[0] : Empty,
        ("gains an edge", true) => Graph.FromEdges(Lively[0].Edges.Append(("0", "new"))),
        ("rewired", true) => Lively[1],
        ("partly rewired", true) => Graph.FromEdges(Lively[0].Edges.Skip(50).Concat(Lively[1].Edges.Take(50))),
        ("nodes replaced", true) => Streams.Renamed(Lively[t], "new"),
        ("frozen and nodes replaced", true) => Streams.Renamed(Lively[0], "new"),
        ("falls silent" or "wakes up" or "nodes replaced", _) => Lively[t],
        _ => Lively[0],
    };
}
