using MultiRdpg.Sampling;
using MultiRdpg.Simulation;

namespace MultiRdpg.Streaming.Tests.Storage;

public sealed class DetectorStateTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Save_AndRestoreBeforeEverySnapshot_ChangesNoResult(int seed)
    {
        var plan = new StreamPlan
        {
            Nodes = 48,
            Communities = 2 + seed,
            Length = 60,
            Seed = seed,
            Absence = 0.1 * (seed % 2),
            Persistence = seed % 3 == 2 ? 0.9 : 0,
            Changes = [new(ChangeKind.Volume, 28, 2), new(ChangeKind.Redraw, 28)],
        };
        var options = new DetectorOptions
        {
            Window = 24,
            Seed = seed,
            Period = seed == 1 ? 3 : 1,
            Exact = seed == 3,
            Permutations = seed == 4 ? 19 : seed == 0 ? 2 : 0,
            AlertOn = seed == 4 ? AlertOn.Homogeneity : AlertOn.Change,
            Level = 0.05,
        };

        // A node that only one snapshot has makes the window's nodes differ from step to step.
        var graphs = new SimulatedStream(plan).Graphs()
            .Select((graph, t) => Graph.FromEdges(graph.Edges.Append(("0", $"guest{t}")))).ToArray();
        var expected = Streams.Run(graphs, options);

        var state = new Detector(options).Save();
        Assert.All(graphs, (graph, t) =>
        {
            var detector = new Detector(options, state);
            Assert.Equal(Streams.Json(expected[t]), Streams.Json(detector.Observe(Streams.At(t, graph), Token)));
            state = detector.Save();
        });
        Assert.Contains(expected, result => result.Alert is not null);
    }

    [Theory]
    [InlineData(1, 32)]
    [InlineData(7, 16)]
    [InlineData(24, 48)]
    public void Save_AndRestoreWithEveryOptionOn_ChangesNoResult(int period, int window)
    {
        var options = Services.Everything with { Period = period, Window = window, Ignore = ["s3"] };
        var graphs = Services.Calls(100)
            .During(30, 36, Services.Into("redis", call => call with { Target = "redis-b" }))
            .During(44, 45, calls => calls.Concat(Enumerable.Range(0, 30).Select(k => new Call("s29", $"s{k}", 1))))
            .During(52, 56, Services.Into("s9", call => call with { Weight = 20 * call.Weight }))
            .During(60, 100, calls => calls.Append(new("s2", "s20", 5)))
            .During(70, 74, _ => []).Graphs();

        // A few snapshots never come.
        var snapshots = graphs.Select((graph, t) => Streams.At(t + (t / 23), graph)).ToArray();
        var (unbroken, state) = (new Detector(options), new Detector(options).Save());
        var results = Array.ConvertAll(snapshots, snapshot =>
        {
            var restored = new Detector(options, state);
            var result = restored.Observe(snapshot, Token);
            state = restored.Save();
            Assert.Equal(Streams.Json(unbroken.Observe(snapshot, Token)), Streams.Json(result));
            return result;
        });

        Assert.Equal(
            Enum.GetValues<AlertKind>(),
            results.Select(result => result.Alert ?? result.Spike).OfType<Alert>().Select(alert => alert.Kind).Distinct()
                .Order());
    }

    [Fact]
    public void Constructor_WeightsAndDirectionTurnedOn_DoesNotMistakeThatForAChangeAndThenWatchesThem()
    {
        var graphs = Services.Calls(80).During(70, 80, Services.Into("redis", call => call with { Weight = 10 * call.Weight }))
            .Graphs();
        var detector = new Detector(Services.Everything, Streams.StateAfter(graphs[..40]));

        var results = graphs.Index().Skip(40).Select(each => detector.Observe(Streams.At(each.Index, each.Item), Token))
            .ToArray();

        Assert.Equal([70L], results.Select(result => result.Alert?.OnsetSequence).OfType<long>());
    }

    [Theory]
    [InlineData(16, 2, 16)]
    [InlineData(64, 7, 25)]
    public void Constructor_OtherSettings_KeepsTheHistory(int window, int dimension, int expected)
    {
        var graphs = Streams.Lively(25, nodes: 30);

        var result = new Detector(Streams.Quick with { Window = window, Dimension = dimension }, Streams.StateAfter(graphs[..24]))
            .Observe(Streams.At(24, graphs[24]), Token);

        Assert.Equal(
            (24, StreamStatus.Stable, expected, dimension), (result.Sequence, result.Status, result.Window, result.Lambda.Count));
    }

    [Fact]
    public void Constructor_ALaterVersion_SaysSo()
    {
        var state = Streams.StateAfter([]);

        var error = Assert.Throws<InvalidDataException>(
            () => new Detector(null, state with { Memory = (byte[])[4, .. state.Memory.Span[1..]] }));

        Assert.Contains("version 4", error.Message);
    }

    [Fact]
    public void Constructor_DamagedMemory_RefusesItOrCarriesOn()
    {
        var graphs = Streams.Lively(19, nodes: 20);
        var state = Streams.StateAfter(graphs[..18]);
        var random = SeededRandom.For(0, "damage");
        var refused = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            var memory = state.Memory.ToArray();
            memory[random.Next(memory.Length)] = (byte)random.Next(256);
            try
            {
                var detector = new Detector(
                    Streams.Quick, state with { Memory = trial % 10 == 0 ? memory[..random.Next(memory.Length)] : memory });
                Assert.NotEmpty(Streams.Json(detector.Observe(Streams.At(18, graphs[18]), Token)));
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 30, 299);
    }

    [Fact]
    public void Save_NodesThatKeepChanging_StaysTheSameSize()
    {
        var graphs = Enumerable.Range(0, 600).Select(t => Graph.FromEdges([($"a{t}", $"b{t}"), ($"b{t}", $"c{t}")])).ToArray();
        var options = Streams.Quick with { Window = 16, Dimension = 2, MinEffect = 1000 };

        Assert.Equal(Streams.StateAfter(graphs[..300], options).Memory.Length, Streams.StateAfter(graphs, options).Memory.Length);
    }
}
