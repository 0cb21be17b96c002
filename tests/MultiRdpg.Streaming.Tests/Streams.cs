using System.Text.Json;
using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests;

/// <summary>Seeded streams, and a detector run over them.</summary>
internal static class Streams
{
    public static DetectorOptions Quick { get; } = new() { Permutations = 0 };

    public static SimulatedStream Planted(int length, params PlannedChange[] changes) =>
        new(new() { Length = length, Changes = changes });

    public static Graph[] Lively(int length, long seed = 0, int nodes = 100) =>
        [.. new SimulatedStream(new() { Length = length, Seed = seed, Nodes = nodes }).Graphs()];

    public static Graph Renamed(Graph graph, string prefix) =>
        Graph.FromEdges(graph.Edges.Select(edge => (prefix + edge.Source, prefix + edge.Target)));

    public static Snapshot At(int sequence, Graph graph) => new("test", SimulatedStream.TimeOf(sequence), graph);

    /// <summary>Every result is also checked for numbers that are not finite, which JSON refuses.</summary>
    public static Result[] Run(IEnumerable<Graph> graphs, DetectorOptions? options = null)
    {
        var detector = new Detector(options ?? Quick);
        var results = graphs.Select(
            (graph, sequence) => detector.Observe(At(sequence, graph), TestContext.Current.CancellationToken)).ToArray();
        Assert.All(results, result => Assert.NotEmpty(Json(result)));
        return results;
    }

    public static Result[] Alerts(IEnumerable<Graph> graphs, DetectorOptions? options = null) =>
        [.. Run(graphs, options).Where(result => result.Status == StreamStatus.Change)];

    /// <summary>Asserts that there is one alert, dated to within a snapshot and at most so many snapshots late.</summary>
    public static Alert OneAlert(IEnumerable<Graph> graphs, int onset, int within, DetectorOptions? options = null)
    {
        var result = Assert.Single(Alerts(graphs, options));
        Assert.NotNull(result.Alert);
        Assert.InRange(result.Alert.OnsetSequence, onset - 1, onset + 1);
        Assert.InRange(result.Sequence, onset, onset + within - 1);
        Assert.Equal(SimulatedStream.TimeOf((int)result.Alert.OnsetSequence), result.Alert.OnsetTime);
        return result.Alert;
    }

    public static DetectorState StateAfter(Graph[] graphs, DetectorOptions? options = null)
    {
        var detector = new Detector(options ?? Quick);
        foreach (var (t, graph) in graphs.Index())
        {
            detector.Observe(At(t, graph), TestContext.Current.CancellationToken);
        }

        return detector.Save();
    }

    public static string Json<T>(T record) => JsonSerializer.Serialize(record);
}
