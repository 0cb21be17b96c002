using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Worker.Kafka;

public sealed class TopicRulesTests
{
    private static readonly TopicSettings Topics = TestStreams.WorkerWith().Topics;

    [Theory]
    [InlineData("delete")]
    [InlineData("compact,delete")]
    public void Problems_SeveralAtOnce_NamesEach(string policy)
    {
        var problems = TopicRules.Problems(
            Topics,
            Topics.All,
            new() { ["graph.snapshots"] = 6, ["graph.results"] = 1, ["graph.dead-letters"] = 1, ["graph.state"] = 3 },
            new() { ["graph.alerts"] = "Authorization failed" },
            new() { ["graph.state"] = new() { ["cleanup.policy"] = policy } });

        Assert.Equal(
            [
                "topic graph.alerts: it is missing, and it could not be created (Authorization failed); create it",
                "topic graph.state: it has 3 partitions, but graph.snapshots has 6; make the counts equal",
                $"topic graph.state: cleanup.policy is {policy}, which would delete state that is still needed; "
                + $"set it to compact",
            ],
            problems);
    }

    [Fact]
    public void Rules_CompactedEventsAndPieces_AreARiskAndAProblem()
    {
        var topics = Topics with { Events = "calls" };
        var problems = TopicRules.Problems(
            topics, topics.All, topics.All.ToDictionary(topic => topic, _ => 1), [],
            new() { ["graph.pieces"] = new() { ["cleanup.policy"] = "compact,delete" } });

        Assert.StartsWith("topic graph.pieces: it is compacted", Assert.Single(problems), StringComparison.Ordinal);
        Assert.Equal(["events-compacted"], TopicRules.Risks(topics, 3, "delete", "compact").Keys);
    }

    [Fact]
    public void MessageBytes_OneTopicHasALowerLimit_IsThatLimit() =>
        Assert.Equal(50_000, TopicRules.MessageBytes([[], new() { ["max.message.bytes"] = "50000" }], clientBytes: 1_000_000));

    [Fact]
    public void Specification_TheState_IsCompactedAndPartitionedLikeTheInput()
    {
        var state = TopicRules.Specification(Topics, "graph.state", inputPartitions: 5);

        Assert.Equal((5, "compact"), (state.NumPartitions, state.Configs["cleanup.policy"]));
    }

    [Theory]
    [InlineData(3, "delete", new string[0])]
    [InlineData(null, null, new string[0])]
    [InlineData(1, "compact,delete", new[] { "state-single-replica", "input-compacted" })]
    public void Risks_OneReplicaOrACompactedInput_AreNamed(int? replicas, string? policy, string[] expected) =>
        Assert.Equal(expected, TopicRules.Risks(Topics, replicas, policy).Keys);
}
