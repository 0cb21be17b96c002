using static MultiRdpg.Streaming.Tests.Services;

namespace MultiRdpg.Streaming.Tests.Signals;

public sealed class SignalTests
{
    [Fact]
    public void Degree_AServiceDies_IsNamedWithItsTruePartners()
    {
        var alert = OneAlert(Calls().FromOnset(Without("redis")), Streams.Quick);

        Assert.Equal(("degree", Impact.Major), (alert.Signal, alert.Impact));
        Assert.Equal("redis fell silent, after 5 partners a day.", alert.Summary);
        Assert.Equal(new("redis", 5, 0), alert.TopNodes[0]);
        Assert.All(alert.TopNodes, node => Assert.True(node.After < node.Before));
        Assert.All(alert.TopEdges.Take(5), edge => Assert.Equal(("redis", 1, 0), (edge.Target, edge.Before, edge.After)));
    }

    [Fact]
    public void Degree_AFailover_SaysWhoTookOver()
    {
        var alert = OneAlert(Calls().FromOnset(Into("redis", call => call with { Target = "redis-b" })), Everything);

        Assert.Equal("redis fell silent, and its 5 callers now call redis-b.", alert.Summary);
        Assert.Equal(["redis", "redis-b"], alert.TopNodes.Take(2).Select(node => node.Id).Order());
    }

    [Fact]
    public void Weight_ARetryStorm_IsFoundOnlyWhenWeightsAreWatched()
    {
        var calls = Calls().FromOnset(Into("redis", call => call with { Weight = 10 * call.Weight }));

        var alert = OneAlert(calls, Everything);

        Assert.Empty(Streams.Alerts(calls.Graphs()));
        Assert.Matches(@"redis.* rose (9(\.\d)?|10|11)-fold", alert.Summary);
        Assert.Equal("redis", alert.TopNodes[0].Id);
        var edge = alert.TopEdges[0];
        Assert.Equal(
            calls[Onset..(Onset + 2)].Average(
                each => each.Single(call => (call.Source, call.Target) == (edge.Source, "redis")).Weight),
            edge.After, 1e-3);
    }

    [Fact]
    public void Weight_OnePairAmongMany_NamesThePair()
    {
        var calls = Calls().FromOnset(Into("s9", call => call.Source == "s8" ? call with { Weight = 6 * call.Weight } : call));

        var alert = OneAlert(calls, Everything);

        Assert.StartsWith("The weight into s9 from s8 rose", alert.Summary);
        Assert.Equal(("s8", "s9"), (alert.TopEdges[0].Source, alert.TopEdges[0].Target));
    }

    [Fact]
    public void Weight_AllPairsAlike_IsAChangeOfTheNetwork()
    {
        var calls = Calls().FromOnset(all => all.Select(call => call with { Weight = call.Weight / 3 }));

        Assert.Matches("^The total weight fell (6[0-9]|7[0-3])%", OneAlert(calls, Everything).Summary);
    }

    [Fact]
    public void Direction_CallsTurnRound_IsFoundOnlyWhenDirectionIsWatched()
    {
        var calls = Calls().FromOnset(Into("redis", call => new("redis", call.Source, call.Weight)));

        var alert = OneAlert(calls, Streams.Quick with { Directed = true });

        Assert.Empty(Streams.Alerts(calls.Graphs()));
        Assert.Equal("redis now receives from 0% of its partners, against 100% before.", alert.Summary);
    }

    [Theory]
    [InlineData("s2", "s20")]
    [InlineData("s9", "s8")]
    public void NewPair_OneThatLasts_IsFoundOnlyWhenAskedFor(string source, string target)
    {
        var calls = Calls().FromOnset(all => all.Append(new(source, target, 20)));

        var alert = OneAlert(calls, Everything);

        Assert.Empty(Streams.Alerts(calls.Graphs(), Everything with { NewEdges = false }));
        Assert.StartsWith($"{source} now calls {target}, for the first time", alert.Summary);
        Assert.Equal(new(source, target, 0, 20), alert.TopEdges[0]);
    }

    [Fact]
    public void NewGroup_EightStrangersInALargeNetwork_AreNamed()
    {
        string[] members = [.. Enumerable.Range(0, 8).Select(k => $"{(k * 211) + 3}")];
        var group = members.SelectMany((a, k) => members.Take(k).Select(b => (a, b)));
        var graphs = Streams.Lively(30, nodes: 2000)
            .Select((graph, t) => t < 26 ? graph : Graph.FromEdges(graph.Edges.Concat(group)));

        var alert = Streams.OneAlert(graphs, onset: 26, within: 3);

        Assert.Matches(@"^8 nodes that (did not talk|talked less) before now form a group: nodes .* and 5 more\. They have 28 ",
            alert.Summary);
        Assert.Equal(members.Order(), alert.TopNodes.Take(8).Select(node => node.Id).Order());
    }

    [Fact]
    public void Ignore_TheOnlyNodeThatChanges_GivesTheResultsOfAStreamWithoutIt()
    {
        var calls = Calls().FromOnset(all => all.Concat(Enumerable.Range(0, 30).Select(k => new Call("probe-7", $"s{k}", 1))));

        var results = Streams.Run(calls.Graphs(), Everything with { Ignore = ["pro*-*"] });

        Assert.Equal(Streams.Run(Calls().Graphs(), Everything).Select(Streams.Json), results.Select(Streams.Json));
    }

    [Fact]
    public void Observe_ANegativeWeight_IsRefusedOnlyWhenWeightsAreWatched()
    {
        var snapshot = Streams.At(0, Graph.FromWeightedEdges([("a", "b", -1)]));
        var token = TestContext.Current.CancellationToken;

        Assert.Throws<ArgumentException>(() => new Detector(Everything).Observe(snapshot, token));
        Assert.Equal(1, new Detector().Observe(snapshot, token).Edges);
    }

    [Fact]
    public void Observe_WeightsFromTinyToHuge_GivesFiniteResultsAndLeavesThePapersNumbers()
    {
        var calls = Calls().During(20, 30, Into("redis", call => call with { Weight = 1e300 }))
            .FromOnset(all => all.Select(call => call with { Weight = 1e-300 }));

        var (plain, weighted) = (Streams.Run(calls.Graphs()), Streams.Run(calls.Graphs(), Everything));

        Assert.Equal(plain.SelectMany(result => result.Lambda), weighted.SelectMany(result => result.Lambda));
        Assert.Contains(weighted, result => result.Alert?.OnsetSequence == Onset);
    }

    private static Alert OneAlert(Call[][] calls, DetectorOptions options) => Streams.OneAlert(calls.Graphs(), Onset, 2, options);
}
