using System.Text.Json;
using MultiRdpg.Graphs;

namespace MultiRdpg.Tests.Inference;

/// <summary>T against values on which dense LAPACK code and the authors' R package agree.</summary>
[Trait("Needs", "Data")]
public sealed class OracleTests
{
    [Fact]
    public void Run_ExactOnTheReferenceCases_GivesTheirStatisticAndObjective()
    {
        var lines = File.ReadAllLines(Outside.Data("reference/cases.jsonl"));
        Assert.NotEmpty(lines);
        foreach (var line in lines)
        {
            var known = JsonElement.Parse(line);
            var (nodes, d) = (known.GetProperty("nodes").GetInt32(), known.GetProperty("dimension").GetInt32());
            var graphs = GraphSet.Numbered(nodes, [.. known.GetProperty("graphs").EnumerateArray().Select(edges =>
                PairSort.Distinct(
                    [.. edges.EnumerateArray().Select(edge => Pair.Of(edge[0].GetInt32(), edge[1].GetInt32()))], nodes))]);

            var test = HomogeneityTest.Run(
                graphs, new() { Dimension = d, Exact = true, Permutations = 0 }, null, TestContext.Current.CancellationToken);
            var model = MultiRdpgModel.Fit(graphs, new() { Dimension = d, Exact = true }, TestContext.Current.CancellationToken);

            Assert.Equal(1, test.Statistic / known.GetProperty("statistic").GetDouble(), 1e-4);
            Assert.Equal(1, model.Objective!.Value / known.GetProperty("objective").GetDouble(), 1e-4);
        }
    }

    [Theory]
    [InlineData("celegans_chemical", "celegans_electrical", 159.4378)]
    [InlineData("wiki_en", "wiki_fr", 105.1577)]
    public void Run_SparseOnThePapersData_IsWithinOnePercent(string first, string second, double known)
    {
        static Graph Read(string name) =>
            Graph.FromEdges(File.ReadLines(Outside.Data($"data/{name}.csv")).Skip(1).Select(line => line.Split(','))
                .Select(row => (row[0], row[1])));

        var test = HomogeneityTest.Run(GraphSet.Align(Read(first), Read(second)), new() { Dimension = 2, Permutations = 49 },
            null, TestContext.Current.CancellationToken);

        Assert.Equal(1, test.Statistic / known, 0.01);
        Assert.Equal(0.02, test.PValue, 1e-12);
    }
}
