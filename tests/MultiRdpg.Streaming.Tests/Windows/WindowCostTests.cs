using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class WindowCostTests
{
    [Fact]
    public void WhenFull_FromTheFirstSnapshot_IsCloseToTheArraysOfTheFullWindow()
    {
        var options = Streams.Quick;
        Snapshot[] snapshots =
            [.. Streams.Lively(options.Window, nodes: 300).Select((graph, k) => Streams.At(k, options.Watched(graph)))];
        var window = Window.Of(snapshots);

        var held = Enumerable.Range(0, window.Count).Sum(k =>
            (8L * (window[k].Graph.Pairs.Length + window[k].Graph.Ids.Length))
            + (4L * (window.PairHistory(k).Seen.Length + (2 * window.Places(k).Length) + window.Graphs[k].Rows.Length))
            + (4L * (window.Graphs[k].Matrix.Neighbours.Length + window.Graphs[k].Matrix.Nodes.Length)));

        Assert.InRange(WindowCost.WhenFull(snapshots[..1], options) / held, 0.85, 1.15);
    }

    [Fact]
    public void WhenFull_WithWeights_AddsTwoNumbersForEachEdgeAndThreeForEachNode()
    {
        Snapshot[] one = [Streams.At(0, Graph.FromEdges([("a", "b")]))];
        var plain = new DetectorOptions { Window = 32 };

        Assert.Equal(
            32 * (8 + (2 * 12)), WindowCost.WhenFull(one, plain with { Weighted = true }) - WindowCost.WhenFull(one, plain));
    }
}
