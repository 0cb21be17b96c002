using MultiRdpg.Simulation;
using MultiRdpg.Streaming.Changes;

namespace MultiRdpg.Streaming.Tests.Changes;

public sealed class WanderTests
{
    private static readonly StreamPlan Wandering = new() { Nodes = 60, Length = 600, Wander = 0.12 };

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Observe_BusyAndQuietSpells_AreLearntAndThenSeldomAlert(int period)
    {
        var graphs = new SimulatedStream(Wandering with { Period = period }).Graphs();

        var alerts = Streams.Alerts(graphs, Streams.Quick with { Period = period });

        // The budget is one alert in these 500 on average. Orderings alone raise six to eleven.
        Assert.InRange(alerts.Count(result => result.Sequence >= 100), 0, 3);
    }

    [Theory]
    [InlineData("Volume", 0.5)]
    [InlineData("Migration", 15)]
    public void Observe_AChangeAmongSpells_IsFound(string kind, double size)
    {
        var plan = Wandering with { Length = 160, Degree = 12, Changes = [new(Enum.Parse<ChangeKind>(kind), 150, size)] };

        var found = Assert.Single(Streams.Alerts(new SimulatedStream(plan).Graphs()), result => result.Sequence >= 100);

        Assert.InRange(found.Sequence, 150, 155);
    }

    [Fact]
    public void Observe_ManyModestChangesInASteadyStream_TakesNoneForASpell()
    {
        int[] onsets = [30, 55, 80, 105, 130];
        var changes = onsets.Select((onset, i) => new PlannedChange(ChangeKind.Volume, onset, i % 2 == 0 ? 1.25 : 0.8));

        var alerts = Streams.Alerts(Streams.Planted(140, [.. changes]).Graphs());

        Assert.Equal(onsets.Select(onset => (long)onset), alerts.Select(result => result.Alert!.OnsetSequence));
    }

    [Fact]
    public void Save_AfterAnAlert_KeepsWhatWasLearntBeforeIt()
    {
        var detector = new Detector(Streams.Quick);
        var plan = Wandering with { Length = 90, Changes = [new(ChangeKind.Volume, 80, 3)] };
        foreach (var (t, graph) in new SimulatedStream(plan).Graphs().Index())
        {
            detector.Observe(Streams.At(t, graph), TestContext.Current.CancellationToken);
        }

        var state = StreamState.Restore(detector.Save());

        Assert.InRange(state.History.Count, 1, 12);
        Assert.True(state.Wander.Excuses(100, 120, every: 500));
    }

    [Theory]
    [InlineData(100, 140, true)]
    [InlineData(100, 160, false)]
    [InlineData(100, 60, false)]
    [InlineData(100, 0, false)]
    [InlineData(0, 100, false)]
    public void Excuses_TheWildestStream_NeverALargeShift(double before, double after, bool excused) =>
        Assert.Equal(excused, new Wander(Pairs: 200, Near: 1, Far: 4).Excuses(before, after, every: 500));
}
