using System.Globalization;
using Confluent.Kafka.Admin;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Kafka;

/// <summary>What the topics must be like.</summary>
internal static class TopicRules
{
    public const string CleanupPolicy = "cleanup.policy";
    public const string SingleReplica = "state-single-replica";
    public const string CompactedInput = "input-compacted";
    public const string CompactedEvents = "events-compacted";

    public static TopicSpecification Specification(TopicSettings topics, string name, int inputPartitions) => new()
    {
        Name = name,
        NumPartitions = name == topics.State ? inputPartitions : topics.Partitions,
        ReplicationFactor = topics.ReplicationFactor,

        // A load reads whatever is not yet compacted, which with the default segments would be up to 1 GiB a partition.
        Configs = name == topics.State ? new() { [CleanupPolicy] = "compact", ["segment.bytes"] = $"{64 << 20}" } : [],
    };

    /// <summary>The largest message that the client and all of these topics take, as far as their settings tell.</summary>
    public static int MessageBytes(IEnumerable<Dictionary<string, string>> configs, int clientBytes) => Math.Max(1000, configs
        .Select(config => config.GetValueOrDefault("max.message.bytes"))
        .Select(limit => int.TryParse(limit, CultureInfo.InvariantCulture, out var bytes) ? bytes : int.MaxValue)
        .Append(clientBytes).Min());

    public static string GrowCommand(TopicSettings topics, int partitions) =>
        $"kafka-topics.sh --bootstrap-server BROKERS --alter --topic {topics.State} --partitions {partitions}";

    /// <summary>What works, but can lose data: the advice for each risk that applies.</summary>
    /// <param name="topics">The settings.</param>
    /// <param name="stateReplicas">The fewest replicas of any partition of the state; null if the state is not used.</param>
    /// <param name="inputPolicy">The input's cleanup policy, if the brokers tell it.</param>
    /// <param name="eventsPolicy">That of the events topic.</param>
    public static Dictionary<string, string> Risks(
        TopicSettings topics, int? stateReplicas, string? inputPolicy, string? eventsPolicy = null)
    {
        var risks = new Dictionary<string, string>();
        if (stateReplicas == 1)
        {
            risks[SingleReplica] = $"{topics.State} has one replica, so losing that broker's disk restarts its streams; "
                + "give it three, with Topics:ReplicationFactor for a new topic or kafka-reassign-partitions.sh for this one";
        }

        if (IsCompacted(inputPolicy))
        {
            risks[CompactedInput] = $"{topics.Snapshots} is compacted, which deletes all but a stream's newest snapshot, "
                + $"read or not; set {CleanupPolicy}=delete";
        }

        if (IsCompacted(eventsPolicy))
        {
            risks[CompactedEvents] = $"{topics.Events} is compacted, which deletes all but a key's newest event, read or not; "
                + $"set {CleanupPolicy}=delete, or min.compaction.lag.ms above your longest downtime";
        }

        return risks;
    }

    /// <summary>One line for each thing that is wrong.</summary>
    /// <param name="topics">The settings.</param>
    /// <param name="needed">The topics to check.</param>
    /// <param name="partitions">The partition count of each topic that exists.</param>
    /// <param name="refusals">Why the brokers would not create a topic.</param>
    /// <param name="configs">The settings of each topic, as far as the brokers tell them.</param>
    /// <param name="stateInUse">
    /// If so, unequal partition counts are a resize, which must not stop the partitions that work.
    /// </param>
    public static IEnumerable<string> Problems(
        TopicSettings topics,
        string[] needed,
        Dictionary<string, int> partitions,
        Dictionary<string, string> refusals,
        Dictionary<string, Dictionary<string, string>> configs,
        bool stateInUse = false)
    {
        foreach (var name in needed.Where(name => !partitions.ContainsKey(name)))
        {
            var cause = !topics.Create
                ? "Topics:Create is false"
                : $"it could not be created ({refusals.GetValueOrDefault(name, "the brokers do not allow it")})";
            var how = name == topics.State ? $" with {CleanupPolicy}=compact and as many partitions as {topics.Snapshots}" : "";
            yield return $"topic {name}: it is missing, and {cause}; create it{how}";
        }

        if (needed.Contains(topics.Pieces) && topics.Events is not null
            && IsCompacted(configs.GetValueOrDefault(topics.Pieces)?.GetValueOrDefault(CleanupPolicy)))
        {
            yield return $"topic {topics.Pieces}: it is compacted, which would delete pieces unread; set {CleanupPolicy}=delete";
        }

        if (!needed.Contains(topics.State) || !partitions.TryGetValue(topics.State, out var count))
        {
            yield break;
        }

        if (partitions.TryGetValue(topics.Snapshots, out var inputCount) && inputCount != count && !stateInUse)
        {
            yield return $"topic {topics.State}: it has {count} partitions, but {topics.Snapshots} has {inputCount}; "
                + $"make the counts equal";
        }

        if (configs.GetValueOrDefault(topics.State)?.GetValueOrDefault(CleanupPolicy) is { } policy and not "compact")
        {
            yield return $"topic {topics.State}: {CleanupPolicy} is {policy}, which would delete state that is still needed; "
                + "set it to compact";
        }
    }

    private static bool IsCompacted(string? policy) => policy?.Contains("compact", StringComparison.Ordinal) == true;
}
