using System.Globalization;
using System.Net;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Kafka;

/// <summary>Creates the topics that are missing, where the brokers allow it, and checks what can be checked. It blocks.</summary>
internal sealed class TopicSetup(IAdminClient admin, Clients clients, TopicSettings topics, ILogger log)
{
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, int> _partitions = [];
    private readonly Dictionary<string, string> _refusals = [];
    private int? _stateReplicas;

    /// <param name="names">The input first, since the state topic copies its partition count.</param>
    /// <exception cref="UsageException">One line for each thing that is wrong.</exception>
    /// <exception cref="KafkaException">The brokers did not answer.</exception>
    public TopicLayout Ensure(params string[] names)
    {
        // Asking for one topic by name would let the broker create it, and the state topic without compaction.
        var cluster = admin.GetMetadata(RequestTimeout);
        cluster.Topics.ForEach(CountPartitions);
        var administrable = !clients.Settings.BrokersAreOld && TakesAdminRequests(cluster.OriginatingBrokerId);
        foreach (var name in names.Where(name => topics.Create && !_partitions.ContainsKey(name)))
        {
            Create(name, administrable);
        }

        var configs = names.Append(topics.Events).OfType<string>().Where(_partitions.ContainsKey)
            .ToDictionary(name => name, name => administrable ? ConfigOf(name) : []);
        var (inputCount, stateCount) =
            (_partitions.GetValueOrDefault(topics.Snapshots), _partitions.GetValueOrDefault(topics.State));
        var unequal = names.Contains(topics.State) && inputCount > 0 && stateCount > 0 && inputCount != stateCount;
        var resizing = unequal && ((stateCount < inputCount && administrable && TryGrowState(inputCount)) || StateHasRecords());
        if (unequal && !resizing && stateCount < inputCount)
        {
            var advice = $"to add partitions to the state, run {TopicRules.GrowCommand(topics, inputCount)}";
            log.TopicAdvice(advice);
        }

        var problems = TopicRules.Problems(topics, names, _partitions, _refusals, configs, resizing).ToList();
        if (problems.Count > 0)
        {
            throw new UsageException(string.Join('\n', problems));
        }

        var isMock = !administrable && !clients.Settings.BrokersAreOld && cluster.Brokers.TrueForAll(IsLoopback);
        if (!isMock && configs.TryGetValue(topics.State, out var state) && !state.ContainsKey(TopicRules.CleanupPolicy))
        {
            log.CompactionUnknown(topics.State);
        }

        var risks = TopicRules.Risks(
            topics, names.Contains(topics.State) ? _stateReplicas : null,
            PolicyOf(topics.Snapshots), PolicyOf(topics.Events));
        foreach (var advice in risks.Values)
        {
            log.TopicAdvice(advice);
        }

        // Results and state do not go to the input, so its limit does not bind them.
        var messageBytes = MessageBytes(names.Where(name => names.Length == 1 || name != topics.Snapshots));
        return new(inputCount, messageBytes, isMock)
        {
            StatePartitions = stateCount,
            EventsPartitions = _partitions.GetValueOrDefault(topics.Events ?? ""),
            PiecesPartitions = _partitions.GetValueOrDefault(topics.Pieces),
            SnapshotBytes = MessageBytes(names),
            KnownTopics = [.. _partitions.Keys],
            IsAdministrable = administrable,
            Risks = risks.Keys,
        };

        string? PolicyOf(string? topic) => configs.GetValueOrDefault(topic ?? "")?.GetValueOrDefault(TopicRules.CleanupPolicy);

        int MessageBytes(IEnumerable<string> written) =>
            TopicRules.MessageBytes(written.Select(name => configs[name]), clients.Settings.MessageBytes);
    }

    /// <summary>Asks the brokers for more partitions, if topics may be created. They take a moment to show.</summary>
    public bool TryGrowState(int partitions)
    {
        if (!topics.Create)
        {
            return false;
        }

        try
        {
            admin.CreatePartitionsAsync(
                [new() { Topic = topics.State, IncreaseTo = partitions }],
                new() { RequestTimeout = RequestTimeout * 2, OperationTimeout = RequestTimeout }).GetAwaiter().GetResult();
            return true;
        }
        catch (KafkaException refused)
        {
            // Another worker may have been quicker.
            return refused is CreatePartitionsException { Results: [{ Error.Code: ErrorCode.InvalidPartitions }] };
        }
    }

    private static bool IsLoopback(BrokerMetadata broker) =>
        IPAddress.TryParse(broker.Host, out var address) && IPAddress.IsLoopback(address);

    private void CountPartitions(TopicMetadata topic)
    {
        if (topic.Partitions.Count > 0)
        {
            _partitions[topic.Topic] = topic.Partitions.Count;
            _stateReplicas =
                topic.Topic == topics.State ? topic.Partitions.Min(partition => partition.Replicas.Length) : _stateReplicas;
        }
    }

    // Every owner of a partition writes a claim, so a state that was ever used has a record in partition 0.
    private bool StateHasRecords()
    {
        using var reader = clients.Reader();
        return reader.QueryWatermarkOffsets(new(topics.State, 0), RequestTimeout).High > 0;
    }

    // Any other admin request first waits for a controller, which brokers without these requests never name.
    private bool TakesAdminRequests(int broker)
    {
        try
        {
            Describe(ResourceType.Broker, broker.ToString(CultureInfo.InvariantCulture));
            return true;
        }
        catch (KafkaException refused)
        {
            return refused.Error.Code != ErrorCode.Local_UnsupportedFeature;
        }
    }

    private void Create(string name, bool administrable)
    {
        if (administrable && !Request(name))
        {
            return;
        }

        // A new topic takes a moment to show. Old brokers and the mock create it now, on being asked for it.
        for (var attempt = 0; attempt < 20 && !_partitions.ContainsKey(name); attempt++)
        {
            Thread.Sleep(attempt * 25);
            admin.GetMetadata(name, RequestTimeout).Topics.ForEach(CountPartitions);
        }

        if (_partitions.TryGetValue(name, out var count))
        {
            log.TopicCreated(name, count);
        }
    }

    private bool Request(string name)
    {
        try
        {
            admin.CreateTopicsAsync(
                [TopicRules.Specification(topics, name, _partitions.GetValueOrDefault(topics.Snapshots, topics.Partitions))],
                new() { RequestTimeout = RequestTimeout * 2, OperationTimeout = RequestTimeout }).GetAwaiter().GetResult();
            return true;
        }
        catch (CreateTopicsException refused)
        {
            // Workers that start together race to create the topics.
            _refusals[name] = clients.Describe(refused.Results[0].Error);
            return refused.Results[0].Error.Code is ErrorCode.TopicAlreadyExists or ErrorCode.RequestTimedOut;
        }
        catch (KafkaException refused) when (refused.Error.Code == ErrorCode.Local_UnsupportedFeature)
        {
            _refusals[name] = $"{clients.Describe(refused.Error)}; set Topics:ReplicationFactor";
            return false;
        }
    }

    private Dictionary<string, string> ConfigOf(string topic)
    {
        try
        {
            return Describe(ResourceType.Topic, topic).Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Value);
        }
        catch (KafkaException)
        {
            // Reading a topic's settings is a right of its own, which a worker can do without.
            return [];
        }
    }

    private DescribeConfigsResult Describe(ResourceType type, string name) =>
        admin.DescribeConfigsAsync([new() { Type = type, Name = name }], new() { RequestTimeout = RequestTimeout }).GetAwaiter()
            .GetResult()[0];
}
