using System.Text;
using MultiRdpg.Graphs;

namespace MultiRdpg.Tests.Graphs;

public class GraphBuilderTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 40)]
    [InlineData(2, 30_000)]
    public void Build_IdsOfEveryKindAddedInEveryWay_AgreesWithPlainSets(int seed, int count)
    {
        var random = new Random(seed);
        var edges = Enumerable.Range(0, count).Select(_ => new[] { Id(), Id() }).ToArray();
        var builder = new GraphBuilder();
        foreach (var ends in edges)
        {
            switch (random.Next(40))
            {
                case 0: builder.AddEdge(builder.AddNode(ends[0]), builder.AddNode(ends[1])); break;
                case < 20 when !ends.Any(id => id.Any(char.IsSurrogate)):
                    builder.AddEdge(Encoding.UTF8.GetBytes(ends[0]), Encoding.UTF8.GetBytes(ends[1]));
                    break;
                default: builder.AddEdge(ends[0], ends[1]); break;
            }
        }

        var ids = edges.SelectMany(ends => ends).Distinct().Order(IdOrder.Instance).ToArray();
        Assert.Equal((count, true, false), (builder.EdgeCount, builder.HasOver(ids.Length - 1), builder.HasOver(ids.Length)));
        var graph = builder.Build();

        Assert.Equal(ids, graph.Nodes);
        Assert.Equal(
            edges.Select(ends => (ends.Min(IdOrder.Instance)!, ends.Max(IdOrder.Instance)!)).Distinct()
                .OrderBy(edge => edge.Item1, IdOrder.Instance).ThenBy(edge => edge.Item2, IdOrder.Instance),
            graph.Edges);

        string Id() => random.Next(7) switch
        {
            0 => $"{random.Next(300)}",
            1 => $"{random.Next(20_000_000)}",
            2 => $"{random.Next(300):000}",
            3 => $"a long common start, {random.Next(3000)}, and a common end",
            4 => new string('\0', random.Next(12)),
            5 => new string('é', random.Next(600)),
            _ => $"{(char)random.Next(0xD7F0, 0xE010)}\uDC00",
        };
    }
}
