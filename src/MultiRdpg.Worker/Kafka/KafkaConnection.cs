using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Kafka;

/// <summary>
/// Waits for the brokers, sets up the topics and owns the producer. It then keeps asking for the input topic, because a
/// consumer without brokers or without its topic merely gets no messages.
/// </summary>
internal sealed class KafkaConnection(
    WorkerSettings settings, Clients clients, WorkerMetrics metrics, DeliveryMetrics delivery, ILogger log) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowWrite = TimeSpan.FromSeconds(20);

    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Throttle _throttle = new();
    private volatile bool _brokersAnswer;
    private volatile Problem? _inputProblem;
    private bool _outageLogged;

    /// <summary>Completes once <see cref="Layout"/> and <see cref="Sender"/> are set.</summary>
    public Task Ready => _ready.Task;

    public TopicLayout Layout { get; private set; } = null!;

    public Sender Sender { get; private set; } = null!;

    public bool BrokersAnswer => _brokersAnswer;

    public bool CanAskForInput => _brokersAnswer && _inputProblem is null;

    public IEnumerable<Problem> Problems => new[] { _inputProblem, WriteProblem, PartitionsProblem }.OfType<Problem>();

    private Problem? WriteProblem => Sender?.OldestWrite is var (topic, waited) && waited > SlowWrite
        ? new(Problem.Write, $"a write to {topic} has waited {waited.TotalSeconds:0} s; check its leaders and in-sync replicas")
        : null;

    private Problem? PartitionsProblem => Layout is { } now && now.StatePartitions < now.InputPartitions
        ? new(
            Problem.Partitions,
            $"{settings.Topics.Snapshots} has {now.InputPartitions} partitions, but {settings.Topics.State} has "
            + $"{now.StatePartitions}, so the others wait; run {TopicRules.GrowCommand(settings.Topics, now.InputPartitions)}")
        : null;

    public KafkaStatePartition StatePartition(int number) => new(new(settings.Topics.State, number), Sender, clients);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => OwnThread.Run(() =>
    {
        log.Starting(settings.Topics.Snapshots, settings.Kafka.Brokers, settings.Kafka.Group);
        SetUpTopics(stoppingToken);

        // From here on no client may bring a deleted topic back, with the brokers' default settings.
        using var finder = clients.TopicFinder();
        using var sender = Sender = clients.Sender(Layout.MessageBytes, createsTopics: false);
        _ready.SetResult();
        MemoryRetry.Run(() => Watch(finder, stoppingToken), stoppingToken);
    });

    private void Watch(SharedProducer finder, CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            if (Answers(() => CheckTopics(finder)) && WriteProblem is not null)
            {
                metrics.KafkaError("produce");
            }
        }
    }

    private void SetUpTopics(CancellationToken stop)
    {
        using var admin = clients.Admin();
        var setup = new TopicSetup(admin, clients, settings.Topics, log);
        while (!Answers(() => admin.GetMetadata(RequestTimeout)) || !Answers(() => Layout = setup.Ensure(settings.Topics.All)))
        {
            stop.WaitHandle.WaitOne(Interval);
            stop.ThrowIfCancellationRequested();
        }

        foreach (var risk in new[] { TopicRules.SingleReplica, TopicRules.CompactedInput })
        {
            delivery.TopicRisks.WithLabels(risk).Set(Layout.Risks.Contains(risk) ? 1 : 0);
        }
    }

    private void CheckTopics(SharedProducer finder)
    {
        var (topics, input) = (settings.Topics, Describe(finder, settings.Topics.Snapshots));
        if (input is not { Error.IsError: false })
        {
            var cause = input is null ? "it does not exist" : clients.Describe(input.Error);
            _inputProblem = new(Problem.Input, $"the topic {topics.Snapshots} cannot be read: {cause}");
            return;
        }

        (_inputProblem, Layout) = (null, Layout with { InputPartitions = input.Partitions.Count });
        if (Layout.StatePartitions >= Layout.InputPartitions)
        {
            return;
        }

        if (Describe(finder, topics.State)?.Partitions.Count is { } count && count > Layout.StatePartitions)
        {
            Sender.RefreshMetadata(topics.State, RequestTimeout);
            Layout = Layout with { StatePartitions = count };
            log.StateTopicGrown(topics.State, count);
        }
        else if (Layout.IsAdministrable && _throttle.Allows("grow"))
        {
            using var admin = clients.Admin(createsTopics: false);
            new TopicSetup(admin, clients, topics, log).TryGrowState(Layout.InputPartitions);
        }
    }

    // Old brokers create any topic that is asked for by name, whatever the client says.
    private TopicMetadata? Describe(SharedProducer finder, string topic) =>
        finder.LookUp(clients.Settings.BrokersAreOld ? null : topic, RequestTimeout).Find(found => found.Topic == topic);

    private bool Answers(Action request)
    {
        try
        {
            request();
            if (_outageLogged)
            {
                log.BrokersBack();
            }

            _outageLogged = false;
            return _brokersAnswer = true;
        }
        catch (KafkaException)
        {
            metrics.KafkaError("connect");
            if (_throttle.Allows("unreachable"))
            {
                log.BrokersUnreachable(clients.Brokers, clients.LastError);
                _outageLogged = true;
            }

            return _brokersAnswer = false;
        }
    }
}
