using MultiRdpg.Sampling;
using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests;

/// <summary>A guard against a detector that gets much worse. The rates on real networks are a benchmark.</summary>
public sealed class DetectionRateTests
{
    private const int Onset = 44;
    private const int Trials = 5;

    [Fact]
    public void Observe_ModestChangesAmongBurstsAndAbsences_FindsAndNamesMost()
    {
        var plan = new StreamPlan { Nodes = 120, Degree = 8, Skew = 0.5, Bursts = 0.4, Absence = 0.1, Length = Onset + 8 };
        var graphs = new SimulatedStream(plan).Graphs().ToArray();
        var (options, random) = (Streams.Quick with { Weighted = true, Directed = true }, SeededRandom.For(0, "plants"));
        var state = Streams.StateAfter(graphs[..Onset], options);
        string[] busiest = [.. graphs[..Onset].SelectMany(graph => graph.Edges)
            .SelectMany(edge => new[] { edge.Source, edge.Target })
            .CountBy(node => node).OrderByDescending(each => each.Value).Select(each => each.Key)];
        (Range Pool, int Count, Func<string[], IEnumerable<Call>, IEnumerable<Call>> Change)[] plants =
        [
            (..12, 4, (nodes, calls) => calls.Where(call => !Touches(nodes, call))),
            (..24, 4, (nodes, calls) => calls.Select(call => Touches(nodes, call) ? call with { Weight = 8 } : call)),
            (60.., 1, (nodes, calls) => calls.Concat(Pick(.., 25).Select(other => new Call(nodes[0], other, 1)))),
            (20.., 8, (nodes, calls) => calls.Concat(
                nodes.SelectMany((a, k) => nodes.Take(k).Select(b => new Call(a, b, 1))).Where(_ => random.Next(3) > 0))),
        ];

        var found = plants.Sum(plant => Enumerable.Range(0, Trials).Count(_ =>
        {
            var (nodes, detector) = (Pick(plant.Pool, plant.Count), new Detector(options, state));
            return graphs.Index().Skip(Onset).Any(each =>
            {
                Call[] calls = [.. plant.Change(nodes, each.Item.Edges.Select(edge => new Call(edge.Source, edge.Target, 1)))];
                var snapshot = Streams.At(each.Index, Services.Graphs([calls])[0]);
                var result = detector.Observe(snapshot, TestContext.Current.CancellationToken);
                return 2 * result.Alert?.TopNodes.Take(nodes.Length).Count(node => nodes.Contains(node.Id)) > nodes.Length;
            });
        }));

        Assert.InRange(found, 14, plants.Length * Trials);

        string[] Pick(Range pool, int count) => [.. busiest[pool].OrderBy(_ => random.NextDouble()).Take(count)];
    }

    private static bool Touches(string[] nodes, Call call) => nodes.Contains(call.Source) || nodes.Contains(call.Target);
}
