namespace MultiRdpg.Tests.Graphs;

public sealed class GraphTests
{
    [Fact]
    public void FromEdges_RepeatsAndDirections_AreDropped()
    {
        var graph = Graph.FromEdges([("10", "7"), ("7", "10"), ("007", "007")], nodes: ["z"]);

        Assert.Equal(["7", "z", "10", "007"], graph.Nodes);
        Assert.Equal([("7", "10"), ("007", "007")], graph.Edges);
    }

    [Fact]
    public void Align_DifferentNodes_MatchesById()
    {
        var set = GraphSet.Align(Graph.FromEdges([("b", "c")]), Graph.FromEdges([("c", "b"), ("a", "c")]));

        Assert.Equal(["a", "b", "c"], set.Ids);
        Assert.Equal(new double[,] { { 0, 0, 0 }, { 0, 0, 1 }, { 0, 1, 0 } }, set.Dense(0).ToArray());
        Assert.Equal(new double[,] { { 0, 0, 1 }, { 0, 0, 1 }, { 1, 1, 0 } }, set.Dense(1).ToArray());
    }

    [Fact]
    public void Align_NoCommonNode_IsRefused()
    {
        var error = Assert.Throws<ArgumentException>(
            () => GraphSet.Align(Graph.FromEdges([("a", "b")]), Graph.FromEdges([("A", "B")])));

        Assert.Contains("no node in common", error.Message, StringComparison.Ordinal);
    }
}
