using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Permutations;

public sealed class PermutationTestTests
{
    [Theory]
    [InlineData("Volume", 0, 0, 1)]
    [InlineData("Migration", 0, 0, 1)]
    [InlineData("Clique", 0, 0, 1)]
    [InlineData("Hubs", 0, 0, 1)]
    [InlineData("Weakening", 0.5, 0, 1)]
    [InlineData("Migration", 0, 0.5, 1)]
    [InlineData("Volume", 0.3, 0, 7)]
    [InlineData("Migration", 0.3, 0, 7)]
    public void Observe_OneChange_IsOneEarlyAlert(string kind, double bursts, double persistence, int period)
    {
        var plan = new StreamPlan
        {
            Length = 80,
            Bursts = bursts,
            Persistence = persistence,
            Period = period,
            Changes = [new(Enum.Parse<ChangeKind>(kind), 42)],
        };

        Streams.OneAlert(new SimulatedStream(plan).Graphs(), onset: 42, within: 5, Streams.Quick with { Period = period });
    }

    [Fact]
    public void Observe_ACycleLongerThanTheWindow_StillFindsAChangeOfVolume()
    {
        var plan = new StreamPlan { Nodes = 60, Length = 190, Period = 48, Changes = [new(ChangeKind.Volume, 150, 1.6)] };

        Streams.OneAlert(new SimulatedStream(plan).Graphs(), onset: 150, within: 4, Streams.Quick with { Period = 48 });
    }

    [Fact]
    public void Observe_TwoChangesTwentyApart_AreTwoAlerts()
    {
        var alerts = Streams.Alerts(Streams.Planted(90, new(ChangeKind.Migration, 35), new(ChangeKind.Volume, 55)).Graphs());

        Assert.Equal([35, 55], alerts.Select(result => result.Alert!.OnsetSequence));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(12)]
    public void Observe_ALargeChangeSoonAfterAnother_IsASecondAlert(int gap)
    {
        var alerts = Streams.Alerts(
            Streams.Planted(90, new(ChangeKind.Migration, 35), new(ChangeKind.Volume, 35 + gap, 2)).Graphs());

        Assert.Equal([35, 35 + gap], alerts.Select(result => result.Alert!.OnsetSequence));
    }

    [Theory]
    [InlineData("empty", "Volume")]
    [InlineData("dense", "Volume")]
    [InlineData("dense", "Migration")]
    [InlineData("strangers", "Clique")]
    public void Observe_OneOddSnapshot_NeitherAlertsNorHidesTheShiftAfterIt(string oddity, string kind)
    {
        var graphs = Streams.Planted(60, new PlannedChange(Enum.Parse<ChangeKind>(kind), 45)).Graphs().ToArray();
        graphs[36] = oddity switch
        {
            "empty" => Graph.FromEdges([]),
            "dense" => Graph.FromEdges(Streams.Lively(6, seed: 9).SelectMany(graph => graph.Edges)),
            _ => Streams.Renamed(graphs[36], "other"),
        };

        Streams.OneAlert(graphs[..51], onset: 45, within: 6);
    }

    [Fact]
    public void Observe_AChangeBelowTheSmallestEffect_DoesNotAlert()
    {
        var graphs = Streams.Planted(45, new PlannedChange(ChangeKind.Volume, 35, 1.3)).Graphs();

        var results = Streams.Run(graphs, Streams.Quick with { MinEffect = 0.5 });

        Assert.DoesNotContain(results, result => result.Alert is not null);
        Assert.True(results[^1].Change is { PValue: < 0.002, Effect: > 0.2 and < 0.4 });
    }
}
