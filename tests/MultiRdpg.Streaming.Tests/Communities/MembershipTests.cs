using MultiRdpg.Simulation;
using static MultiRdpg.Streaming.Tests.Teams;

namespace MultiRdpg.Streaming.Tests.Communities;

public sealed class MembershipTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Observe_FourTeams_LearnsThemAndKeepsTheirIdentities()
    {
        var detector = new Detector(Learnt);

        var overviews = Chat().Graphs().Select((graph, t) => detector.Observe(Streams.At(t, graph), Token).Communities).ToArray();

        var map = detector.Communities!;
        Assert.Equal(
            Names.Order(), map.Communities.Select(each => Assert.Single(each.Members.Select(TeamOf).Distinct())).Order());
        Assert.All(map.Communities, each => Assert.Contains(each.Name.Replace("'s community", ""), each.Members));
        Assert.All(map.Positions.Values, row => Assert.Equal(16, row.Count));
        Assert.All(overviews[20..], overview => Assert.Equal(
            map.Communities.Select(each => (each.Id, each.Name)).Order(),
            overview!.Largest.Select(each => (each.Id, each.Name)).Order()));
    }

    [Fact]
    public void Observe_ARandomGraph_LearnsNone() => Assert.All(
        Streams.Run(new SimulatedStream(new() { Communities = 1, Length = 40 }).Graphs()),
        result => Assert.Null(result.Communities));

    [Fact]
    public void Observe_CommunitiesOff_HasNoneWhateverTheSnapshotsSay() => Assert.Null(
        new Detector(Learnt with { Communities = CommunityMode.Off })
            .Observe(Streams.At(0, Chat(1).Graphs()[0]) with { Communities = Table }, Token).Communities);

    [Fact]
    public void Observe_CommunitiesListedOnceInASnapshot_GiveTheResultsOfATable()
    {
        var (graphs, state) = (Chat(change: Raid).Graphs(), new Detector(Learnt).Save());

        var results = graphs.Select((graph, t) =>
        {
            var detector = new Detector(Learnt, state);
            var result = detector.Observe(Streams.At(t, graph) with { Communities = t == 0 ? Table : null }, Token);
            state = detector.Save();
            return result;
        });

        Assert.Equal(Streams.Run(graphs, Given).Select(Streams.Json), results.Select(Streams.Json));
    }

    [Fact]
    public void Constructor_AChangedTable_IsNoChangeInTheNetwork()
    {
        var graphs = Chat(Onset + 12).Graphs();
        var table = Table.Where(each => each.Value != "support")
            .ToDictionary(each => each.Key, each => each.Value == "sales" && Side(each.Key) == 1 ? "legal" : each.Value);
        var detector = new Detector(Given with { CommunityTable = table }, Streams.StateAfter(graphs[..Onset], Given));

        var results = graphs.Index().Skip(Onset)
            .Select(each => detector.Observe(Streams.At(each.Index, each.Item), Token)).ToArray();

        Assert.All(results, result => Assert.Null(result.Alert));
        Assert.Equal([60, 40, 20], results[^1].Communities!.Largest.Select(each => each.Size));
    }

    [Fact]
    public void Save_AndRestoreBeforeEverySnapshot_ChangesNoResultAndNoMap()
    {
        // Guests make the window's nodes differ from step to step.
        var graphs = Chat(Onset + 20, (calls, random) => Bots(Split(calls, random), random))
            .Select((calls, t) => calls.Append(new("sales-0", $"guest-{t % 45}", 1)).ToArray()).ToArray().Graphs();
        var (unbroken, restored) = (new Detector(Learnt), new Detector(Learnt));

        Assert.All(graphs, (graph, t) =>
        {
            restored = new(Learnt, restored.Save());
            Assert.Equal(Streams.Json(unbroken.Communities), Streams.Json(restored.Communities));
            Assert.Equal(
                Streams.Json(unbroken.Observe(Streams.At(t, graph), Token)),
                Streams.Json(restored.Observe(Streams.At(t, graph), Token)));
        });
    }

    [Fact]
    public void Observe_AThousandCommunities_KeepsItsRecordsSmall()
    {
        var table = Enumerable.Range(0, 5000).ToDictionary(node => $"{node}", node => $"team {node / 5}");

        var result = Streams.Run(Streams.Lively(3, nodes: 5000), Learnt with { CommunityTable = table })[^1];

        Assert.Equal((1000, 12), (result.Communities!.Count, result.Communities.Largest.Count));
        Assert.InRange(Streams.Json(result).Length, 0, 4000);
    }
}
