using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Kafka;

/// <summary>Throws if the worker must not start. It runs once the topics exist, and before anything is written.</summary>
internal delegate void StartCheck(TopicLayout layout, CancellationToken stop);

/// <summary>
/// Waits for the brokers, sets up the topics and owns the producer. It then keeps asking for the input topics, because a
/// consumer without brokers or without its topic merely gets no messages.
/// </summary>
internal sealed class KafkaConnection(
    WorkerSettings settings, Clients clients, WorkerMetrics metrics, DeliveryMetrics delivery, IEnumerable<StartCheck> checks,
    TimeProvider clock, ILogger log) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowWrite = TimeSpan.FromSeconds(20);

    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Throttle _throttle = new(clock);
    private readonly ConcurrentDictionary<string, Problem> _unreadable = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, int> _absences = new(StringComparer.Ordinal);
    private volatile bool _brokersAnswer;
    private bool _outageLogged;

    /// <summary>Completes once <see cref="Layout"/> and <see cref="Sender"/> are set.</summary>
    public Task Ready => _ready.Task;

    public TopicLayout Layout { get; private set; } = null!;

    public Sender Sender { get; private set; } = null!;

    public bool BrokersAnswer => _brokersAnswer;

    /// <summary>None while no broker answers, since that is their one cause.</summary>
    public IEnumerable<Problem> Problems =>
        _brokersAnswer ? _unreadable.Values.Concat(new[] { WriteProblem, PartitionsProblem }.OfType<Problem>()) : [];

    private Problem? WriteProblem => Sender?.OldestWrite is var (topic, waited) && waited > SlowWrite
        ? new(Problem.Write, $"a write to {topic} has waited {waited.TotalSeconds:0} s; check its leaders and in-sync replicas")
        : null;

    private Problem? PartitionsProblem => Layout is { } now && now.StatePartitions < now.InputPartitions
        ? new(
            Problem.Partitions,
            $"{settings.Topics.Snapshots} has {now.InputPartitions} partitions, but {settings.Topics.State} has "
            + $"{now.StatePartitions}, so the others wait; run {TopicRules.GrowCommand(settings.Topics, now.InputPartitions)}")
        : null;

    /// <summary>How often an input topic has come back after it was missing. It may then be another topic of that name.</summary>
    public int Absences(string topic) => _absences.GetValueOrDefault(topic);

    public bool CanAskFor(string topic) => _brokersAnswer && !_unreadable.ContainsKey(topic);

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
        do
        {
            if (Answers(() => CheckTopics(finder)) && WriteProblem is not null)
            {
                metrics.KafkaError("produce");
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    private void SetUpTopics(CancellationToken stop)
    {
        using var admin = clients.Admin();
        var setup = new TopicSetup(admin, clients, settings.Topics, log);
        while (!Answers(() => admin.GetMetadata(RequestTimeout)) || !Answers(() => Layout = setup.Ensure(settings.Topics.All))
            || !Answers(() => checks.ToList().ForEach(check => check(Layout, stop))))
        {
            stop.WaitHandle.WaitOne(Interval);
            stop.ThrowIfCancellationRequested();
        }

        foreach (var risk in new[] { TopicRules.SingleReplica, TopicRules.CompactedInput, TopicRules.CompactedEvents })
        {
            delivery.TopicRisks.WithLabels(risk).Set(Layout.Risks.Contains(risk) ? 1 : 0);
        }
    }

    private void CheckTopics(SharedProducer finder)
    {
        var topics = settings.Topics;
        if (topics.Events is { } events)
        {
            Layout = Layout with
            {
                EventsPartitions = PartitionsOfInput(finder, events) ?? Layout.EventsPartitions,
                PiecesPartitions = PartitionsOfInput(finder, topics.Pieces) ?? Layout.PiecesPartitions,
            };
        }

        if (PartitionsOfInput(finder, topics.Snapshots) is not { } partitions)
        {
            return;
        }

        Layout = Layout with { InputPartitions = partitions };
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

    private int? PartitionsOfInput(SharedProducer finder, string topic)
    {
        var found = Describe(finder, topic);
        if (found is { Error.IsError: false })
        {
            _absences[topic] = Absences(topic) + (_unreadable.TryRemove(topic, out _) ? 1 : 0);
            return found.Partitions.Count;
        }

        var cause = found is null ? "it does not exist" : clients.Describe(found.Error);
        var advice = topic == settings.Topics.Events ? "check --events, and the right to read it" : "check the right to read it";
        _unreadable[topic] = new(Problem.Input, $"the topic {topic} cannot be read: {cause}; {advice}");
        return null;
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
        catch (Exception failure) when (failure is KafkaException or TimeoutException)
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
