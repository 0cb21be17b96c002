using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Signals;

public sealed class RewiringSignalTests
{
    [Theory]
    [InlineData(0.97, 0.4)]
    [InlineData(0.9, 1)]
    [InlineData(0.6, 1)]
    public void Observe_ASettledGraphRedrawn_AlertsOnceByTheSecondSnapshot(double persistence, double share)
    {
        var alert = Streams.OneAlert(Settled(persistence, new PlannedChange(ChangeKind.Redraw, 40, share)), onset: 40, within: 2);

        Assert.StartsWith("The network was rewired", alert.Summary);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void Observe_ASecondJump_IsASecondAlert(int gap)
    {
        var alerts = Streams.Alerts(Settled(0.9, new(ChangeKind.Redraw, 30), new(ChangeKind.Redraw, 30 + gap)));

        Assert.Equal([30, 30 + gap], alerts.Select(result => result.Alert!.OnsetSequence));
    }

    [Fact]
    public void Observe_OneSnapshotOfASettledGraphCutShort_DoesNotAlert()
    {
        var graphs = Settled(0.9);
        graphs[40] = Graph.FromEdges(graphs[40].Edges.Take(100));

        Assert.Empty(Streams.Alerts(graphs));
    }

    [Fact]
    public void Observe_ARedrawEachCycle_DoesNotAlertOnceItHasRecurred()
    {
        var graphs = Settled(0.9, [.. Enumerable.Range(1, 10).Select(week => new PlannedChange(ChangeKind.Redraw, 7 * week))]);

        var alerts = Streams.Alerts(graphs, Streams.Quick with { Period = 7 })
            .Where(result => result.Alert!.Kind == AlertKind.Change);

        // A redraw really changes some nodes' degrees, which may be told until the cycle has been seen twice.
        Assert.DoesNotContain(alerts, result => result.Sequence >= (result.Alert!.Signal == "degree" ? 21 : 14));
    }

    private static Graph[] Settled(double persistence, params PlannedChange[] changes) =>
        [.. new SimulatedStream(new() { Length = 75, Persistence = persistence, Changes = changes }).Graphs()];
}
