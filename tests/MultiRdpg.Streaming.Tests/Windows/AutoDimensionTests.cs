using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class AutoDimensionTests
{
    [Theory]
    [InlineData(2, 0, 4)]
    [InlineData(2, 0.6, 4)]
    [InlineData(6, 0, 8)]
    public void Observe_Communities_SettlesOnTheirNumberPlusTwoWithoutAnAlert(int communities, double skew, int dimension)
    {
        var plan = new StreamPlan
        {
            Nodes = 150,
            Degree = 15,
            Communities = communities,
            Skew = skew,
            Bursts = 0.4,
            Length = 100,
        };

        var results = Streams.Run(new SimulatedStream(plan).Graphs());

        Assert.All(results[15..], result => Assert.Equal((dimension, StreamStatus.Stable), (result.Dimension, result.Status)));
    }

    [Fact]
    public void Observe_AnotherDimensionWithEachSnapshot_DoesNotAlert()
    {
        DetectorState? state = null;
        foreach (var (t, graph) in Streams.Lively(70).Index())
        {
            var detector = new Detector(Streams.Quick with { Dimension = 2 + (t * 5 % 7) }, state);

            Assert.Null(detector.Observe(Streams.At(t, graph), TestContext.Current.CancellationToken).Alert);
            state = detector.Save();
        }
    }

    [Fact]
    public void Observe_ANewCommunityBesideFiveOldOnes_HasRoomForIt()
    {
        var stream = new SimulatedStream(
            new() { Nodes = 150, Degree = 15, Communities = 5, Length = 50, Changes = [new(ChangeKind.Clique, 40)] });

        var alert = Streams.OneAlert(stream.Graphs(), onset: 40, within: 4);

        Assert.Subset(stream.Truth[0].Nodes.ToHashSet(), alert.TopNodes.Select(node => node.Id).ToHashSet());
    }
}
