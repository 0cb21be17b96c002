using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Explanations;

public sealed class ExplanationTests
{
    [Theory]
    [InlineData("Volume", 1.5, @"^Edges rose (4[2-9]|5[0-5])%, from \d+ to \d+ a day\.$")]
    [InlineData("Volume", 0.5, @"^Edges fell (4[5-9]|5[0-5])%, from \d+ to \d+ a day\.$")]
    [InlineData("Volume", 0, @"^Edges fell 100%, .* fell silent\.$")]
    [InlineData("Migration", 20, @"^(The edges between node \d+'s community|Nodes .* changed partners).* (from|against) \d+")]
    public void Summary_APlantedChange_SaysWhatHappenedAndHowMuch(string kind, double size, string pattern)
    {
        var graphs = Streams.Planted(42, new PlannedChange(Enum.Parse<ChangeKind>(kind), 36, size)).Graphs();

        Assert.Matches(pattern, Streams.OneAlert(graphs, onset: 36, within: 4).Summary);
    }

    [Theory]
    [InlineData("Migration")]
    [InlineData("Clique")]
    [InlineData("Hubs")]
    public void TopNodes_SkewedDegreesAndBursts_AreThoseThatChangedAndNotTheBusiest(string kind)
    {
        var plan = new StreamPlan
        {
            Nodes = 200,
            Degree = 14,
            Skew = 0.5,
            Bursts = 0.3,
            Length = 44,
            Changes = [new(Enum.Parse<ChangeKind>(kind), 36)],
        };
        var stream = new SimulatedStream(plan);
        var changed = stream.Truth[0].Nodes;

        var named = Streams.OneAlert(stream.Graphs(), onset: 36, within: 6).TopNodes.Take(changed.Count).ToArray();

        Assert.InRange(named.Count(node => changed.Contains(node.Id)), 0.85 * named.Length, 10);
        Assert.All(named.SelectMany(node => new[] { node.Before, node.After }), mean => Assert.Equal(Math.Round(mean, 4), mean));
    }

    [Fact]
    public void TopNodes_AStarThatAppears_GivesItsCentreFirstWithItsMeanDegrees()
    {
        var ring = Enumerable.Range(0, 40).Select(i => ($"{i}", $"{(i + 1) % 40}")).ToArray();
        var graphs = Enumerable.Range(0, 30)
            .Select(t => Graph.FromEdges(t < 25 ? ring : ring.Concat(Enumerable.Range(0, 30).Select(i => ("centre", $"{i}")))));

        Assert.Equal(new("centre", 0, 30), Streams.OneAlert(graphs, onset: 25, within: 2).TopNodes[0]);
    }
}
