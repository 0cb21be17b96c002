using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Incidents;

public sealed class HomogeneityAlarmTests
{
    private static readonly DetectorOptions Options = new()
    {
        AlertOn = AlertOn.Homogeneity,
        Window = 8,
        Dimension = 2,
        Level = 0.005,
    };

    [Fact]
    public void Observe_TwoLastingDifferences_AreTwoAlerts()
    {
        var alerts = Streams.Alerts(
            Streams.Planted(36, new(ChangeKind.Migration, 10), new(ChangeKind.Volume, 24)).Graphs(), Options);

        Assert.Equal([10, 24], alerts.Select(result => result.Alert!.OnsetSequence));
        Assert.All(alerts, result => Assert.Equal(0.005, result.Homogeneity!.PValue, 1e-9));
    }

    [Fact]
    public void Observe_BurstsThatRejectEveryWindow_AreOneAlert()
    {
        var graphs = new SimulatedStream(new() { Length = 24, Bursts = 1 }).Graphs();

        Assert.Single(Streams.Alerts(graphs, Options with { Level = 0.05, Dimension = 4 }));
    }
}
