using MultiRdpg.Sampling;
using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Forecasts;

public sealed class CycleTests
{
    private static readonly DateTimeOffset Start = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Observe_ThreeDaysMissing_NeitherAlertsNorHidesARiseAWeekLater(int seed)
    {
        var plan = new StreamPlan { Length = 75, Period = 7, Seed = seed, Changes = [new(ChangeKind.Volume, 63, 1.3)] };
        var snapshots = new SimulatedStream(plan).Graphs().Select((graph, day) => new Snapshot("s", Start.AddDays(day), graph));

        var alert = Assert.Single(Alerts(snapshots.Where((_, day) => day is < 53 or > 55), period: 7));

        Assert.InRange(alert.OnsetTime, Start.AddDays(61), Start.AddDays(65));
        Assert.StartsWith("Edges rose", alert.Summary);
    }

    [Theory]
    [InlineData(168, 60)]
    [InlineData(288, 5)]
    public void Observe_ALongCycleAndTheDefaultWindow_WarmsForOneCycleAndFindsAFall(int period, int minutes)
    {
        var onset = (2 * period) + 36;
        var snapshots = Enumerable.Range(0, onset + 10).Select(t => new Snapshot(
            "s", Start.AddMinutes(t * minutes), Traffic(t, Daily(t * minutes / 60.0) * (t < onset ? 1 : 0.5))));

        // These streams are so long that the default budget would allow a false alarm in each.
        var results = Run(snapshots, period, falseAlarmEvery: 5000);

        Assert.Equal(period, results.Count(result => result.Status == StreamStatus.Warming));
        var found = Assert.Single(results, result => result.Alert is not null);
        Assert.InRange(found.Sequence, onset, onset + 3);
        Assert.Matches("^Edges fell (4|5)[0-9]%", found.Alert!.Summary);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Observe_TheClocksChange_DoesNotAlert(int hours)
    {
        var snapshots = Enumerable.Range(0, 24 * 12)
            .Select(t => new Snapshot("s", Start.AddHours(t), Traffic(t, Daily(t < (24 * 8) + 2 ? t : t + hours))));

        Assert.Empty(Alerts(snapshots, period: 24));
    }

    [Fact]
    public void Observe_AJobEveryNight_IsPartOfTheCycle()
    {
        var backup = Enumerable.Range(0, 25).Select(node => ("backup", $"{node}"));
        var snapshots = Enumerable.Range(0, 48 * 5).Select(t => new Snapshot(
            "s", Start.AddMinutes(30 * t), Graph.FromEdges(Traffic(t, 1).Edges.Concat(t % 48 is >= 30 and < 34 ? backup : []))));

        Assert.DoesNotContain(Run(snapshots, period: 48), result => (result.Alert ?? result.Spike) is not null);
        Assert.NotEmpty(Alerts(snapshots, period: 1));
    }

    // Office hours, with a steep start and end.
    private static double Daily(double hour) => 0.25 + (0.75 / (1 + Math.Exp(2 * (Math.Abs((hour % 24) - 13) - 5))));

    private static Graph Traffic(int seed, double level)
    {
        var random = SeededRandom.For(seed, "traffic");
        return Graph.FromEdges(
            from i in Enumerable.Range(0, 50)
            from j in Enumerable.Range(0, i)
            where random.NextDouble() < 0.3 * level
            select ($"{i}", $"{j}"));
    }

    private static Result[] Run(IEnumerable<Snapshot> snapshots, int period, int falseAlarmEvery = 500)
    {
        var detector = new Detector(Streams.Quick with { Period = period, FalseAlarmEvery = falseAlarmEvery });
        return [.. snapshots.Select(snapshot => detector.Observe(snapshot, TestContext.Current.CancellationToken))];
    }

    private static IEnumerable<Alert> Alerts(IEnumerable<Snapshot> snapshots, int period) =>
        Run(snapshots, period).Select(result => result.Alert).OfType<Alert>();
}
