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

        var held = window.Members.Sum(each => each.Graph.Pairs.Lows.Length
            + (4L * (each.Graph.Pairs.Highs.Length + each.PairHistory.Seen.Length + each.Graph.Degrees.Length))
            + (4L * (each.Places.Length + each.Isolated.Length)));

        Assert.InRange(WindowCost.WhenFull(snapshots[..1], options) / held, 0.85, 1.15);
    }

    [Fact]
    public void WhenFull_WithWeights_AddsTheTrafficAndThreeNumbersForEachNode()
    {
        var graph = Graph.FromWeightedEdges([("a", "b", 2)]);
        double Cost(DetectorOptions options) => WindowCost.WhenFull([Streams.At(0, options.Watched(graph))], options);

        // One block of bits and one weight, and 12 bytes for each node.
        Assert.Equal(32 * (12 + 4 + (2 * 12)), Cost(new() { Weighted = true }) - Cost(new()));
    }
}
