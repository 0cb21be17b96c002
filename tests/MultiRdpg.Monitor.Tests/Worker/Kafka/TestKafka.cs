using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Formats.Json;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Worker.Kafka;

/// <summary>The five topics of one test, on a mock cluster of its own or on a real broker.</summary>
internal sealed class TestKafka : IDisposable
{
    // What the broker of .ci/kafka gives a topic that is created on first use.
    private const int RealPartitions = 2;

    private readonly MockCluster? _mock;
    private readonly Dictionary<string, string> _environment;
    private readonly Dictionary<string, TopicTail> _tails = [];
    private readonly Clients _clients;
    private readonly Sender _sender;
    private readonly int _partitions;

    private TestKafka(MockCluster? mock, int partitions, Dictionary<string, string> environment)
    {
        (_mock, _partitions, _environment) = (mock, partitions, environment);
        Settings = new WorkerSettings([.. EnvironmentSettings.Read(environment)]);
        _clients = new Clients(Settings.Kafka, NullLogger.Instance);
        _sender = _clients.Sender(_clients.Settings.MessageBytes);
    }

    public MockCluster Mock => _mock!;

    public WorkerSettings Settings { get; }

    public TopicSettings Topics => Settings.Topics;

    public TopicTail Results => Tail(Topics.Results);

    public TopicTail DeadLetters => Tail(Topics.DeadLetters);

    /// <summary>The sequence of each result so far, without repeats.</summary>
    public IEnumerable<long> Sequences =>
        Results.Values.Distinct().Select(result => JsonElement.Parse(result).GetProperty("sequence").GetInt64());

    public static TestKafka OnMock(int partitions = 4, int brokers = 1, string clientSettings = "")
    {
        var mock = new MockCluster(brokers);
        var quick = "session.timeout.ms=3000,heartbeat.interval.ms=200,fetch.wait.max.ms=20,reconnect.backoff.max.ms=500,"
            + $"auto.commit.interval.ms=200,{clientSettings}";
        var kafka = new TestKafka(mock, partitions, Variables(mock.Brokers, quick));
        Array.ForEach(kafka.Topics.All, topic => mock.CreateTopic(topic, partitions));
        return kafka;
    }

    /// <summary>New topics on the broker that MULTIRDPG_TEST_BROKERS names, the state's compacted eagerly.</summary>
    public static async Task<TestKafka> OnRealBrokerAsync()
    {
        var brokers = Environment.GetEnvironmentVariable("MULTIRDPG_TEST_BROKERS");
        Assert.SkipWhen(
            string.IsNullOrEmpty(brokers), "This needs a real Kafka; .ci/run starts one, or set MULTIRDPG_TEST_BROKERS.");
        var variables = Variables(brokers, Environment.GetEnvironmentVariable("MULTIRDPG_TEST_KAFKA_SETTINGS") ?? "");
        var name = variables["MULTIRDPG_KAFKA__GROUP"] = $"multirdpg-test-{Guid.NewGuid():N}";
        foreach (var topic in new[] { "Snapshots", "Results", "Alerts", "DeadLetters", "State" })
        {
            variables[$"MULTIRDPG_TOPICS__{topic}"] = $"{name}-{topic}";
        }

        var kafka = new TestKafka(null, RealPartitions, variables);
        await kafka.CreateStateTopicAsync();
        using var admin = kafka._clients.Admin();
        new TopicSetup(admin, kafka._clients, kafka.Topics with { Partitions = RealPartitions }, NullLogger.Instance)
            .Ensure(kafka.Topics.All);
        return kafka;
    }

    /// <summary>
    /// The environment in which a command finds these topics, with further settings such as <c>Limits:MaxStreams=2</c>.
    /// </summary>
    public Dictionary<string, string> EnvironmentWith(params string[] settings)
    {
        var all = new Dictionary<string, string>(_environment);
        foreach (var pair in settings.Select(setting => setting.Split('=', 2)))
        {
            all[EnvironmentSettings.Prefix + pair[0].Replace(":", "__", StringComparison.Ordinal).Replace('.', '_')
                .ToUpperInvariant()] = pair[1];
        }

        return all;
    }

    /// <summary>A worker with the options of <see cref="TestStreams"/>.</summary>
    public Task<WorkerProcess> StartWorkerAsync(params string[] settings) =>
        WorkerProcess.StartAsync([], EnvironmentWith([.. TestStreams.Settings, .. settings]));

    public Task<WorkerProcess> StartWorkerAsync(int heapMebibytes, params string[] settings) => WorkerProcess.StartAsync(
        [],
        new(EnvironmentWith([.. TestStreams.Settings, .. settings])) { ["DOTNET_GCHeapHardLimit"] = $"{heapMebibytes << 20:x}" });

    /// <summary>Copies what compaction would leave of a topic, each partition to the same number.</summary>
    public async Task CopyAsync(string topic, TestKafka target, string targetTopic)
    {
        using var source = NewTail(topic);
        var records = (await source.CatchUpAsync()).Records;
        await target.SendAsync(records.Reverse().DistinctBy(record => Convert.ToHexString(record.Message.Key!)).Reverse()
            .Where(record => record.Message.Value is not null)
            .Select(record =>
                new Outgoing(new TopicPartition(targetTopic, record.Partition), record.Message.Key, record.Message.Value)));
    }

    public Task SendAsync(int partition, string key, byte[] value) =>
        SendAsync([Message(key, value) with { Target = new(Topics.Snapshots, partition) }]);

    public Task SendAsync(IEnumerable<Snapshot> snapshots) =>
        SendAsync(snapshots.Select(snapshot => Message(snapshot.Stream, SnapshotJson.Write(snapshot))));

    public Task<long[]> SendAsync(IEnumerable<Outgoing> messages) =>
        _sender.SendAsync(messages, TestContext.Current.CancellationToken);

    /// <summary>Makes the test's producer learn of partitions that were added to the input.</summary>
    public void RefreshInput() => _sender.RefreshMetadata(Topics.Snapshots, TimeSpan.FromMinutes(1));

    public Outgoing Message(string? key, byte[]? value) =>
        new(Topics.Snapshots, key is null ? null : Encoding.UTF8.GetBytes(key), value);

    public IConsumer<byte[]?, byte[]?> Reader() => _clients.Reader();

    public TopicTail Tail(string topic) => _tails.GetValueOrDefault(topic) ?? (_tails[topic] = NewTail(topic));

    /// <summary>Reads the topic from its start once more. The caller disposes it.</summary>
    public TopicTail NewTail(string topic) => new(_clients.Reader(), PartitionsOf(topic));

    /// <summary>The sum of the group's committed offsets.</summary>
    public long Committed()
    {
        using var reader = _clients.Reader();
        return reader.Committed(PartitionsOf(Topics.Snapshots), TimeSpan.FromMinutes(1))
            .Sum(offset => Math.Max(0, offset.Offset));
    }

    /// <summary>
    /// Waits for as many results as expected, not counting repeats, and requires them to be those, byte for byte.
    /// </summary>
    public async Task ExpectResultsAsync(IReadOnlyCollection<string> expected, Func<string> log)
    {
        await Wait.UntilAsync(
            () => Results.Count >= expected.Count && Results.Values.Distinct().Count() >= expected.Count,
            () => $"{Results.Values.Distinct().Count()} of {expected.Count} results\n{log()}");
        Assert.Equal(
            expected.Order(StringComparer.Ordinal),
            (await Results.CatchUpAsync()).Values.Distinct().Order(StringComparer.Ordinal));
    }

    public void Dispose()
    {
        _tails.Values.ToList().ForEach(tail => tail.Dispose());
        _sender.Dispose();
        _mock?.Dispose();
    }

    private static Dictionary<string, string> Variables(string brokers, string clientSettings) =>
        clientSettings.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=', 2))
            .Select(pair => ($"MULTIRDPG_KAFKA__CLIENT__{pair[0].Replace('.', '_').ToUpperInvariant()}", pair[1]))
            .Append(("MULTIRDPG_KAFKA__BROKERS", brokers))
            .ToDictionary();

    private TopicPartition[] PartitionsOf(string topic) =>
        [.. Enumerable.Range(0, _partitions).Select(number => new TopicPartition(topic, number))];

    private async Task CreateStateTopicAsync()
    {
        Dictionary<string, string> eager =
            new() { ["cleanup.policy"] = "compact", ["segment.ms"] = "200", ["min.cleanable.dirty.ratio"] = "0.01" };
        if (Environment.GetEnvironmentVariable("MULTIRDPG_TEST_KAFKA_TOPICS") is not { Length: > 0 } script)
        {
            using var admin = _clients.Admin();
            await admin.CreateTopicsAsync(
                [new TopicSpecification { Name = Topics.State, NumPartitions = _partitions, Configs = eager }]);
            return;
        }

        // Kafka 0.9 creates a topic with settings only through its own script.
        var configs = eager.SelectMany(config => new[] { "--config", $"{config.Key}={config.Value}" });
        using var create = Cli.StartProgram(
            script,
            ["--create", "--topic", Topics.State, "--partitions", $"{_partitions}", "--replication-factor", "1", .. configs]);
        Assert.Equal(0, (await create.WaitForExitAsync()).ExitCode);
    }
}
