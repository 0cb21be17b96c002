using CsCheck;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Events;

namespace MultiRdpg.Monitor.Tests.Privacy;

public sealed class PrivacyPolicyTests
{
    public const string Key = "0123456789abcdef0123456789abcdef", WithKey = $"Privacy:Key={Key}";

    private static readonly Pseudonyms Pseudonyms = TestStreams.WorkerWith(WithKey).Privacy.Pseudonyms!;

    // From Python's hmac module. Stored states rest on this value, so it must never change.
    [Fact]
    public void Pseudonym_OfAnId_IsItsKeyedHash() => Assert.Equal("p-sxt68g57rxpfpq3t", Pseudonyms.Of("ann@example.com"));

    [Fact]
    public void Pseudonym_OfAPseudonym_StaysOnlyUnderItsOwnKey()
    {
        var other = new Pseudonyms("another key, as long"u8.ToArray());

        Gen.String.Sample(
            id => Pseudonyms.Of(id) is var once && once != id && Pseudonyms.Of(once) == once && other.Of(once) != once
                && other.Of(id) != once,
            seed: "0000000000001", threads: 1);
    }

    [Fact]
    public void Admit_ARandomGraph_RenamesItsEdgesAndDropsThoseOfTheErasedAndTheIgnored()
    {
        var policy = TestStreams.WorkerWith(WithKey, "Privacy:Erase=n3", "Detector:Ignore=n1*").Privacy;
        var id = Gen.Int[0, 14].Select(number => $"n{number}");

        Gen.Select(id, id, Gen.Int[1, 9].Select(weight => (double)weight)).List[0, 40].Sample(
            edges =>
            {
                var admitted = policy.Admit(new Snapshot("mail", default, Graph.FromWeightedEdges(edges, ["alone"])));
                var expected = Graph.FromWeightedEdges(
                    edges.Where(edge => new[] { edge.Item1, edge.Item2 }.All(end => end is not ("n3" or ['n', '1', ..])))
                        .Select(edge => (Pseudonyms.Of(edge.Item1), Pseudonyms.Of(edge.Item2), edge.Item3)),
                    [Pseudonyms.Of("alone")]);
                Assert.Equal(expected.WeightedEdges, admitted.Graph.WeightedEdges);
                Assert.Equal(expected.Nodes, admitted.Graph.Nodes);
                Assert.Same(admitted.Graph, policy.Admit(admitted).Graph);
            },
            seed: "0000000000001", threads: 1);
    }

    [Theory]
    [InlineData("mail", "bo bot-1")]
    [InlineData("chat", "bo")]
    public void Cut_EventsWithTheirCommunities_GivesStoredIdsByEachStreamsOwnPatterns(string stream, string targets)
    {
        using var cutter = new BacklogCutter(
            TestStreams.WorkerWith(
                WithKey, "Privacy:Erase=cy", "Streams:0:Match=chat", "Streams:0:Ignore=bot-*", $"Events:Topic={stream}",
                "Events:Every=1h", "Events:Columns=source-community=team"),
            partitions: 1, TimeProvider.System);
        var mail =
            """{"time": "2024-01-01T09:00:00Z", "source": ["ann", "cy"], "target": ["cy", "bo", "bot-1"], "team": "x"}"""u8;

        var snapshot = Assert.Single(cutter.Take(0, new(0, 0, null, mail.ToArray())).Concat(cutter.Finish()));

        Assert.Equal(
            Graph.FromEdges(targets.Split(' ').Select(id => (Pseudonyms.Of("ann"), Pseudonyms.Of(id)))).WeightedEdges,
            snapshot.Graph.WeightedEdges);
        Assert.Equal([KeyValuePair.Create(Pseudonyms.Of("ann"), "x")], snapshot.Communities!);
    }

    [Fact]
    public void Options_GivenRealIds_ReachTheDetectorAsPseudonymsAndAreNeverShown()
    {
        using var folder = new Operations.ScratchFolder();
        var settings = TestStreams.WorkerWith(
            WithKey, "Privacy:Erase=zelda", "Detector:Ignore=yoko,xavier*", "Detector:Mute=degree=wanda",
            $"Detector:Communities={folder.Write("teams.csv", "vera,sales\nzelda,legal\n")}", "Streams:0:Match=chat",
            "Streams:0:Ignore=uma");

        var chat = settings.DetectorFor("chat");

        Assert.Equal([Pseudonyms.Of("yoko"), Pseudonyms.Of("zelda")], settings.Detector.Ignore);
        Assert.Equal([Pseudonyms.Of("uma"), Pseudonyms.Of("zelda")], chat.Ignore);
        Assert.Equal([$"degree={Pseudonyms.Of("wanda")}"], chat.Mute);
        Assert.Equal([KeyValuePair.Create(Pseudonyms.Of("vera"), "sales")], chat.CommunityTable!);
        Assert.DoesNotMatch(
            $"zelda|yoko|xavier|wanda|vera|\\buma|{Key}|{Pseudonyms.Of("zelda")}",
            settings.ToJson(indented: false) + settings.Describe("chat") + string.Join(' ', OptionText.Flags(settings.Detector)));
    }

    [Theory]
    [InlineData("Privacy:Key=hunter2", "a key has at least 16 characters")]
    [InlineData("Privacy:KeyFile=hunter2", "does not exist")]
    [InlineData("Privacy:SmallestCommunity=1", "give 2 or more")]
    [InlineData("Privacy:Erase=hunter2*", "whole ids")]
    [InlineData($"{WithKey} Detector:Mute=degree=hunter2*", "list whole ids")]
    public void Settings_ThatCannotProtectAnyone_AreRefusedWithoutTheirValue(string settings, string expected)
    {
        var mistake = Assert.Throws<UsageException>(() => TestStreams.WorkerWith(settings.Split(' '))).Message;

        Assert.Contains(expected, mistake, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", mistake, StringComparison.Ordinal);
    }

    [Fact]
    public void Shown_AMessageWhoseIdHoldsQuotes_KeepsItsPlaceAndItsAdvice() => Assert.Equal(
        "mail.csv:14: \"…\" is not a time; pass --date-format",
        TestStreams.WorkerWith(WithKey).Privacy.Shown(
            $"mail.csv:14: {Excerpt.Of("\"Lee, Ann\" <ann>")} is not a time; pass --date-format"));

    [Theory]
    [InlineData("Privacy:Erase=ann", "\\bann\\b", "hanna")]
    [InlineData("Privacy:SmallestCommunity=5", "ann|\\bbo\\b|legal", "community 3")]
    [InlineData(WithKey, "ann|\\bbo\\b", "legal")]
    public void Shown_AnAlertFromBeforeTheSetting_NamesNobodyWhoIsHiddenNow(string setting, string hidden, string kept)
    {
        Community[] communities = [new("ann's community", 9, ["ann", "hanna"]) { Id = "community 3" }, new("legal", 2, ["bo"])];
        double[][] flows = [[1, 2], [3, 4]];
        var alert = new Alert("a", 0, default, "ann wrote to legal.", [new("ann", 1, 9), new("hanna", 1, 2)])
        {
            TopEdges = [new("bo", "ann", 0, 1)],
            Subjects = [new("ann", SubjectRole.Source)],
            Communities = communities,
            Evidence = new([], [new("ann", "partners", [], 0, 1)], [new("ann", "bo", 0, 1)], false, false)
            {
                Flows = new(["ann's community", "legal"], [9, 2], flows, flows),
            },
        };
        var result = new Detector().Observe(new("mail", default, Graph.FromEdges([])), TestContext.Current.CancellationToken) with
        {
            Alert = alert,
            Spike = alert,
            OpenIncidents = [new("a", default, Impact.Major, alert.Summary)],
            Suppressed = [new("degree", 50, SuppressionReason.Muted, ["ann"])],
            Communities = new(true, 2, 1, communities, flows),
        };

        var shown = TestStreams.Json(TestStreams.WorkerWith(setting).Privacy.Shown(result));

        Assert.DoesNotMatch(hidden, shown);
        Assert.Contains(kept, shown, StringComparison.Ordinal);
    }
}
