using MathNet.Numerics.Statistics;
using MultiRdpg.Simulation;

namespace MultiRdpg.Tests.Simulation;

public class SimulatedStreamTests
{
    private static readonly StreamPlan Plan = new() { Nodes = 200, Length = 80 };

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.5, 0, 0)]
    [InlineData(0, 0.5, 0)]
    [InlineData(0, 0, 0.7)]
    public void Graphs_SkewBurstsOrPersistence_KeepTheMeanDegree(double skew, double bursts, double persistence) =>
        Assert.InRange(Draw(Plan with { Skew = skew, Bursts = bursts, Persistence = persistence })
            .Average(graph => graph.EdgeCount), 970, 1030);

    [Fact]
    public void Graphs_SamePlanAndName_AreTheSameAndOtherwiseNot()
    {
        var edges = Draw(Plan)[^1].Edges;
        Assert.Equal(edges, Draw(Plan)[^1].Edges);
        Assert.NotEqual(edges, Draw(Plan with { Seed = 1 })[^1].Edges);
        Assert.NotEqual(edges, new SimulatedStream(Plan, "other").Graphs().Last().Edges);
    }

    [Fact]
    public void Graphs_Skew_MakesHubs()
    {
        static int Busiest(double skew) => Degrees(Draw(Plan with { Nodes = 2000, Length = 1, Skew = skew })).Values.Max();
        Assert.True(Busiest(0.5) > 3 * Busiest(0));
    }

    [Fact]
    public void Graphs_Bursts_WidenTheDegreesOfOneSnapshot()
    {
        // Poisson degrees have a variance of 10, and log-normal activity adds 100 (exp(0.25) - 1) = 28.
        static double Variance(double bursts) => Draw(Plan with { Bursts = bursts })
            .Average(graph => Degrees([graph]).Values.Average(degree => Math.Pow(degree - 10, 2)));
        Assert.InRange(Variance(0), 8, 11);
        Assert.InRange(Variance(0.5), 32, 42);
    }

    [Fact]
    public void Graphs_Absence_LeavesThatShareOfNodesOut() =>
        Assert.InRange(Draw(Plan with { Absence = 0.2 }).Average(graph => graph.NodeCount), 157, 163);

    [Fact]
    public void Graphs_PeriodOfSeven_HasQuietWeekends()
    {
        foreach (var (step, graph) in Draw(Plan with { Period = 7 }).Index())
        {
            Assert.Equal(SimulatedStream.TimeOf(step).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday, graph.EdgeCount < 600);
        }
    }

    [Fact]
    public void Graphs_PersistenceAndARedraw_KeepEdgesButAtTheOnset()
    {
        var graphs = Draw(Plan with { Persistence = 0.9, Changes = [new(ChangeKind.Redraw, 40)] });
        for (var step = 1; step < graphs.Length; step++)
        {
            var kept = (double)graphs[step].Edges.Intersect(graphs[step - 1].Edges).Count() / graphs[step - 1].EdgeCount;
            Assert.Equal(step == 40 ? 0.07 : 0.91, kept, tolerance: 0.04);
        }
    }

    [Fact]
    public void Graphs_Wander_StraysThatFarInSpells()
    {
        var volume = Array.ConvertAll(Draw(Plan with { Length = 1000, Wander = 0.2 }), graph => Math.Log(graph.EdgeCount));

        Assert.Equal(0.2, volume.StandardDeviation(), tolerance: 0.03);
        Assert.Equal(0.7, Correlation.Pearson(volume[1..], volume[..^1]), tolerance: 0.08);
    }

    [Fact]
    public void Graphs_Volume_ScalesTheEdgesFromTheOnset()
    {
        foreach (var (step, graph) in Draw(Plan with { Changes = [new(ChangeKind.Volume, 40, 2)] }).Index())
        {
            Assert.Equal(step < 40 ? 1000 : 2000, graph.EdgeCount, tolerance: 170.0);
        }
    }

    [Theory]
    [InlineData(nameof(ChangeKind.Clique))]
    [InlineData(nameof(ChangeKind.Hubs))]
    public void Truth_NodesThatGainEdges_AreThoseWhoseDegreesRoseMost(string kind)
    {
        var stream = new SimulatedStream(Plan with { Changes = [new(Enum.Parse<ChangeKind>(kind), 40)] });
        var (graphs, planted) = (stream.Graphs().ToArray(), Assert.Single(stream.Truth).Nodes);
        var (before, after) = (Degrees(graphs[..40]), Degrees(graphs[40..]));
        Assert.Equal(planted.Order(), before.Keys.OrderBy(id => before[id] - after[id]).Take(planted.Count).Order());
    }

    [Fact]
    public void Truth_Migration_NamesTheNodesWhoseNeighboursChangedMost()
    {
        var stream = new SimulatedStream(Plan with { Degree = 40, Changes = [new(ChangeKind.Migration, 40, 10)] });
        var graphs = stream.Graphs().ToArray();
        var (before, after) = (Counts(graphs[..40]), Counts(graphs[40..]));
        var moved = before.Keys.Union(after.Keys)
            .SelectMany(pair => new[] { pair.Item1, pair.Item2 }, (pair, id) =>
                (id, Shift: before.GetValueOrDefault(pair) - after.GetValueOrDefault(pair)))
            .GroupBy(end => end.id).OrderByDescending(node => node.Sum(end => Math.Abs(end.Shift))).Select(node => node.Key);
        Assert.Equal(stream.Truth[0].Nodes.Order(), moved.Take(10).Order());
    }

    [Fact]
    public void Graphs_Weakening_EvensOutThePairsAndKeepsTheTraffic()
    {
        var graphs = Draw(Plan with { Degree = 40, Changes = [new(ChangeKind.Weakening, 40, 1)] });
        static double Spread(Graph[] side) => Counts(side).Values.Average(count => Math.Pow(count - 8.04, 2));
        Assert.Equal(40 * 0.201 * 0.799, Spread(graphs[40..]), tolerance: 0.3);
        Assert.True(Spread(graphs[..40]) > 20);
        Assert.InRange(graphs[40..].Average(graph => graph.EdgeCount), 3960, 4040);
    }

    [Fact]
    public void Graphs_HundredThousandNodes_HaveAMillionEdges() =>
        Assert.InRange(Draw(new() { Nodes = 100_000, Degree = 20, Skew = 0.5, Length = 1 })[0].EdgeCount, 995_000, 1_005_000);

    private static Graph[] Draw(StreamPlan plan) => [.. new SimulatedStream(plan).Graphs()];

    private static Dictionary<(string, string), int> Counts(Graph[] graphs) =>
        graphs.SelectMany(graph => graph.Edges).CountBy(edge => edge).ToDictionary();

    private static Dictionary<string, int> Degrees(Graph[] graphs) =>
        graphs.SelectMany(graph => graph.Edges).SelectMany(edge => new[] { edge.Source, edge.Target }).CountBy(id => id)
            .ToDictionary();
}
