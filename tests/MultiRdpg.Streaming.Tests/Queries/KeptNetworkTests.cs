using CsCheck;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Streaming.Tests.Queries;

/// <summary>Each answer against a plain count of the edges.</summary>
public class KeptNetworkTests
{
    private static readonly Gen<(string Source, string Target, double Weight)[][]> Streams =
        Gen.Select(
            Gen.Int[0, 11], Gen.Int[0, 11], Gen.Int[1, 9], (source, target, weight) => ($"{source}", $"{target}", (double)weight))
            .Array[0, 40].Array[1, 10];

    // Nodes 9 to 11 are in none.
    private static readonly Community[] Teams =
    [
        .. Enumerable.Range(0, 3)
        .Select(team => new Community($"Team {team}", 3, [$"{team}", $"{team + 3}", $"{team + 6}"]) { Id = $"t{team}" }),
    ];

    [Fact]
    public void NodeHistory_AnyStream_CountsItsPartnersAndTrafficWithoutItself() => Streams.Sample(
        stream =>
        {
            var history = NetworkOf(stream, weighted: true, directed: true).NodeHistory("5");
            Assert.Equal(stream.Any(edges => edges.Any(edge => edge.Source == "5" || edge.Target == "5")), history is not null);
            if (history is null)
            {
                return;
            }

            var own = Array.ConvertAll(stream, edges => edges.Where(edge => edge.Source == "5" != (edge.Target == "5"))
                .Select(edge => (Other: edge.Source == "5" ? edge.Target : edge.Source, edge.Weight, Sent: edge.Source == "5"))
                .ToList());
            Assert.Equal(own.Select(edges => (double?)edges.DistinctBy(edge => edge.Other).Count()), history.Series[0].Values);
            Assert.Equal(own.Select(edges => (double?)edges.Sum(edge => edge.Weight)), history.Series[1].Values);
            Assert.Equal(
                own.Select(edges => edges.Count == 0
                    ? (double?)null
                    : edges.Where(edge => edge.Sent).Sum(edge => edge.Weight) / edges.Sum(edge => edge.Weight)),
                history.Series[2].Values);
            Assert.Equal(
                own.SelectMany(edges => edges).Select(edge => edge.Other).Distinct().Order()
                    .Select(other => (other, Mean(own[..history.Earlier], other), Mean(own[history.Earlier..], other))),
                history.Partners(0, 5).Concat(history.Partners(5, 100))
                    .Select(partner => (partner.Id, partner.Before, partner.Since)).OrderBy(each => each.Id));

            static double Mean(List<(string Other, double Weight, bool Sent)>[] some, string other) =>
                some.Sum(edges => edges.Where(edge => edge.Other == other).Sum(edge => edge.Weight)) / Math.Max(1, some.Length);
        },
        seed: "0000000000001", threads: 1);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void CommunityHistoryAndFlows_AnyStream_CountTheEdgesWithinAndBetween(bool directed) => Streams.Sample(
        stream =>
        {
            var network = NetworkOf(stream, weighted: false, directed);
            var arcs = Array.ConvertAll(
                stream, edges => edges.Select(edge => (From: int.Parse(edge.Source, null), To: int.Parse(edge.Target, null)))
                .Where(edge => edge.From != edge.To)
                .Select(edge => directed || edge.From < edge.To ? edge : (From: edge.To, To: edge.From)).Distinct()
                .Select(edge => (From: edge.From < 9 ? edge.From % 3 : -1, To: edge.To < 9 ? edge.To % 3 : -1)).ToList());

            var (history, flows) = (network.CommunityHistory(Teams[1])!, network.Flows(most: 2)!);

            Assert.Equal(arcs.Select(edges => (double?)edges.Count(edge => edge == (1, 1))), history.Series[1].Values);
            Assert.Equal(
                arcs.Select(edges => (double?)edges.Count(
                    edge => (edge.From == 1 && edge.To != 1) || (!directed && edge.To == 1 && edge.From != 1))),
                history.Series[2].Values);
            foreach (var (row, column) in new[] { (0, 0), (0, 1), (1, 0) })
            {
                var expected = arcs.TakeLast(flows.Period.Snapshots)
                    .Average(edges => edges.Count(edge => edge == (row, column) || (!directed && edge == (column, row))));
                Assert.Equal(expected, flows.Values[row][column], tolerance: 1e-9);
            }
        },
        seed: "0000000000001", threads: 1);

    private static KeptNetwork NetworkOf((string, string, double)[][] stream, bool weighted, bool directed)
    {
        var options = new DetectorOptions { Weighted = weighted, Directed = directed };
        var snapshots = stream.Select((edges, day) =>
            new Snapshot("s", DateTimeOffset.UnixEpoch.AddDays(day), options.Watched(Graph.FromWeightedEdges(edges))));
        return new(new(stream.Length, [.. snapshots], default), options,
            new CommunityMap(false, 0, Teams, new Dictionary<string, IReadOnlyList<double>>()));
    }
}
