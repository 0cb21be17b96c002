using System.Diagnostics;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Kafka;

/// <summary>librdkafka's mock cluster on loopback, through its C interface, which can inject faults.</summary>
internal sealed class MockCluster : IDisposable
{
    public const short Produce = 0;
    public const short Fetch = 1;
    public const short OffsetCommit = 8;
    public const short ConsumerGroupHeartbeat = 68;

    // Confluent.Kafka picks one of several builds by the platform, and the same one must be used here.
    private static readonly Lazy<nint> Library = new(() =>
    {
        _ = Confluent.Kafka.Library.Version;
        var loaded = Process.GetCurrentProcess().Modules.Cast<ProcessModule>()
            .FirstOrDefault(module => module.ModuleName.Contains("librdkafka", StringComparison.Ordinal));
        return NativeLibrary.Load(loaded?.FileName ?? "librdkafka", typeof(MockCluster).Assembly, null);
    });

    private readonly nint _client;
    private readonly nint _cluster;

    public MockCluster(int brokers = 1)
    {
        var settings = Function<ConfNew>("conf_new")();
        Function<ConfSet>("conf_set")(settings, "log_level", "0", 0, 0);
        _client = Function<New>("new")(0, settings, 0, 0);
        _cluster = Function<ClusterNew>("mock_cluster_new")(_client, brokers);
        Function<WithNumber>("mock_group_initial_rebalance_delay_ms")(_cluster, 0);
        Brokers = Marshal.PtrToStringUTF8(Function<Text>("mock_cluster_bootstraps")(_cluster))!;
    }

    private delegate nint ConfNew();

    private delegate void ConfSet(nint settings, string name, string value, nint error, nint errorSize);

    private delegate nint New(int kind, nint settings, nint error, nint errorSize);

    private delegate nint ClusterNew(nint client, int brokers);

    private delegate nint Text(nint cluster);

    private delegate void Destroy(nint handle);

    private delegate void WithNumber(nint cluster, int number);

    private delegate void WithNumbers(nint cluster, int broker, int number);

    private delegate void TopicCreate(nint cluster, string topic, int partitions, int replicas);

    private delegate void WithTopic(nint cluster, string topic);

    private delegate void WithPartition(nint cluster, string topic, int partition, int number);

    private delegate void WithOffset(nint cluster, string topic, int partition, long offset);

    private delegate void CoordinatorSet(nint cluster, string kind, string key, int broker);

    private delegate void PushErrors(nint cluster, short request, nint count, int[] errors);

    private delegate void ClearErrors(nint cluster, short request);

    public string Brokers { get; }

    public void CreateTopic(string topic, int partitions) =>
        Function<TopicCreate>("mock_topic_create")(_cluster, topic, partitions, 1);

    public void DeleteTopic(string topic) => Function<WithTopic>("mock_topic_delete")(_cluster, topic);

    /// <summary>As retention does.</summary>
    public void DeleteRecords(string topic, int partition, long before) =>
        Function<WithOffset>("mock_partition_delete_records")(_cluster, topic, partition, before);

    public void SetCoordinator(string group, int broker) =>
        Function<CoordinatorSet>("mock_coordinator_set")(_cluster, "group", group, broker);

    public void SetLeader(string topic, int partition, int broker) =>
        Function<WithPartition>("mock_partition_set_leader")(_cluster, topic, partition, broker);

    /// <summary>Every request of this kind fails so, until <see cref="StopFailing"/>.</summary>
    public void KeepFailing(short request, ErrorCode error) => Fail(request, [.. Enumerable.Repeat(error, 20_000)]);

    /// <summary>Brokers count from 1, and -1 means all.</summary>
    public void SetUp(bool up, int broker = -1) =>
        Function<WithNumber>(up ? "mock_broker_set_up" : "mock_broker_set_down")(_cluster, broker);

    public void SetLatency(int milliseconds) => Function<WithNumbers>("mock_broker_set_rtt")(_cluster, -1, milliseconds);

    /// <summary>The next requests of this kind, from any client, fail so.</summary>
    public void Fail(short request, params ErrorCode[] errors) =>
        Function<PushErrors>(
            "mock_push_request_errors_array")(_cluster, request, errors.Length, Array.ConvertAll(errors, error => (int)error));

    public void StopFailing(short request) => Function<ClearErrors>("mock_clear_request_errors")(_cluster, request);

    public void Dispose()
    {
        Function<Destroy>("mock_cluster_destroy")(_cluster);
        Function<Destroy>("destroy")(_client);
    }

    private static T Function<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(Library.Value, $"rd_kafka_{name}"));
}
