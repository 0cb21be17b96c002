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
    public void WhenFull_WithWeights_AddsTwoNumbersForEachEdgeAndThreeForEachNode()
    {
        Snapshot[] one = [Streams.At(0, Graph.FromEdges([("a", "b")]))];
        var plain = new DetectorOptions { Window = 32 };

        Assert.Equal(
            32 * (8 + (2 * 12)), WindowCost.WhenFull(one, plain with { Weighted = true }) - WindowCost.WhenFull(one, plain));
    }
}
