using System.Globalization;
using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Calibrations;

public sealed class DriftTests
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
    public void Observe_NodesThatAreReplacedLittleByLittle_SeldomAlert()
    {
        // Each of the 100 nodes gets a new name once in 50 snapshots.
        var graphs = Streams.Lively(400).Select((graph, t) =>
            Graph.FromEdges(graph.Edges.Select(edge => (Name(edge.Source, t), Name(edge.Target, t)))));

        Assert.InRange(Streams.Alerts(graphs).Count(result => result.Alert!.Kind == AlertKind.Change), 0, 3);

        static string Name(string node, int t) => $"{node}-{(t + (37 * int.Parse(node, CultureInfo.InvariantCulture))) / 50}";
    }
}
