using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class WindowTests
{
    private static readonly Graph[] Graphs =
    [
        Graph.FromWeightedEdges([("d", "b", 2), ("b", "d", 3), ("f", "f", 1)], nodes: ["a", "e", "z"]),
        Graph.FromEdges([], nodes: ["c"]),
        Graph.FromEdges([]),
        Graph.FromEdges([("0", "d"), ("c", "g")], nodes: ["b"]),
    ];

    [Fact]
    public void Snapshots_NodesThatComeGoAndLackEdges_AreAsTheyCame()
    {
        var window = Window.Of(Graphs.Select((graph, k) => Streams.At(k, graph)));

        Assert.Equal(Graphs.Select(Text), window.Snapshots.Select(snapshot => Text(snapshot.Graph)));
    }

    [Fact]
    public void Newest_AfterNodesHaveLeft_ForgetsThemAndKeepsTheRest()
    {
        var window = Window.Of(Graphs.Select((graph, k) => Streams.At(k, graph))).Newest(3);

        Assert.Equal(["0", "b", "c", "d", "g"], window.Ids);
        Assert.Equal(Graphs[1..].Select(Text), window.Snapshots.Select(snapshot => Text(snapshot.Graph)));
    }

    [Fact]
    public void Snapshots_OneThatIsHeldWhileTheWindowMoves_IsGivenAgainAndStillReads()
    {
        var first = Window.Of([Streams.At(0, Graphs[0])]);
        var held = first.Snapshots[0];

        var later = first.With(Streams.At(1, Graphs[3]));

        Assert.Same(held, later.Snapshots[0]);
        Assert.Equal(Text(Graphs[0]), Text(held.Graph));
    }

    private static string Text(Graph graph) =>
        $"{graph.NodeCount} {graph.EdgeCount}: {string.Join(' ', graph.Nodes)}; {string.Join(' ', graph.WeightedEdges)}";
}
