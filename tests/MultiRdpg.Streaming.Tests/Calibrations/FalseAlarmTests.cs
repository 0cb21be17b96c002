using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Calibrations;

public sealed class FalseAlarmTests
{
    [Fact]
    public void Observe_ALargeGraphWithHubs_FindsANewGroupOnlyWhereOneWasPlanted()
    {
        var plan = new StreamPlan
        {
            Nodes = 5_000,
            Degree = 20,
            Skew = 0.5,
            Bursts = 0.3,
            Length = 20,
            Changes = [new(ChangeKind.Clique, 16, 24)],
        };

        Assert.Equal("new group", Streams.OneAlert(new SimulatedStream(plan).Graphs(), onset: 16, within: 4).Signal);
    }

    // A budget of one in 50, with no smallest effect, can be checked on a short stream: it allows 8 alerts in 400.
    [Theory]
    [InlineData(0, 0, 0, 1, 0)]
    [InlineData(0.6, 0, 0, 1, 0.6)]
    [InlineData(0, 0.2, 0, 1, 0)]
    [InlineData(0, 0, 0.5, 1, 0)]
    [InlineData(0.3, 0, 0.9, 1, 0.4)]
    [InlineData(0.3, 0.1, 0.7, 1, 0, 13)] // Absences that last are told as silences. A Poisson count of mean 8 passes 13 in 3% of runs.
    [InlineData(0.3, 0, 0, 7, 0)]
    public void Observe_NoChangeButRealNoise_StaysWithinTheBudget(
        double bursts, double absence, double persistence, int period, double skew, int most = 8)
    {
        var plan = new StreamPlan
        {
            Nodes = 60,
            Length = 400,
            Bursts = bursts,
            Absence = absence,
            Persistence = persistence,
            Period = period,
            Skew = skew,
        };

        var alerts = Streams.Alerts(
            new SimulatedStream(plan).Graphs(), Streams.Quick with { FalseAlarmEvery = 50, MinEffect = 0, Period = period });

        Assert.InRange(alerts.Count(result => result.Alert!.Kind == AlertKind.Change), 0, most);
    }
}
