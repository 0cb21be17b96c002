using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Decoding;
using MultiRdpg.Worker.Events.Join;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using Prometheus;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Turns the events topic into snapshots, if one is named: events, <see cref="CutStage"/>, the pieces topic,
/// <see cref="JoinStage"/>, the snapshots topic. Each stage has one thread for its work and one for its place in the group.
/// </summary>
internal sealed class EventStages : BackgroundService
{
    private static readonly TimeSpan RegistryRetryDelay = TimeSpan.FromSeconds(1);

    private readonly WorkerSettings _settings;
    private readonly KafkaConnection _connection;
    private readonly Clients _clients;
    private readonly RefusalWatch _refusals;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private readonly EventMetrics _metrics;
    private readonly StageStatus _cutStatus;
    private readonly StageStatus _joinStatus;

    public EventStages(
        WorkerSettings settings, KafkaConnection connection, Clients clients, Health health, WorkerMetrics metrics,
        IMetricFactory make, RefusalWatch refusals, TimeProvider clock, ILogger log)
    {
        (_settings, _connection, _clients, _refusals, _clock, _log) = (settings, connection, clients, refusals, clock, log);
        (_metrics, _cutStatus, _joinStatus) =
            (new(metrics, make), new("cut", clients, metrics, log), new("join", clients, metrics, log));
        if (settings.Events is not null)
        {
            // Without brokers, that is the one thing to report.
            health.AddProblems(
                () => new[] { _cutStatus.Problem, _joinStatus.Problem }.OfType<Problem>().Where(_ => connection.BrokersAnswer));
            health.AddReadinessCheck(
                () => connection.BrokersAnswer ? _cutStatus.NotReadyReason ?? _joinStatus.NotReadyReason : null);
        }
    }

    private EventSettings Events => _settings.Events!;

    private Grid Grid => new(Events.Every, Events.From, Events.Grace.Ticks);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (_settings.Events is null)
        {
            return;
        }

        await _connection.Ready.WaitAsync(stoppingToken);
        var (every, grace) = (Events.Every.ToString(), Duration.Spell(Events.Grace));
        _log.CuttingEvents(Events.Topic, every, grace);

        // A write that is under way gets half of the shutdown's deadline. The rest is for the commit.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
        using var abort = new CancellationTokenSource();
        using var aborting = stop.Token.Register(() => abort.CancelAfter(_settings.ShutdownTimeout / 2));
        Task[] stages = [Start(RunCut), Start(RunJoin)];
        await Task.WhenAny(stages);
        await stop.CancelAsync();
        await Task.WhenAll(stages);

        // A member that runs out of memory may have missed a rebalance, so a new one joins.
        Task Start(Action<CancellationToken, CancellationToken> stage) =>
            OwnThread.Run(() => MemoryRetry.Run(() => stage(stop.Token, abort.Token), stop.Token));
    }

    private void RunCut(CancellationToken stop, CancellationToken abort)
    {
        using var membership = new Membership(_clients, _settings.Kafka, Events.Topic, _cutStatus);
        var probe = new EndOffsetProbe(membership, Events.Grace, _clock);
        using var decoder = new PayloadDecoder(_settings.Registry, Events.Topic);
        var dates = Events.DateFormat;
        var reader = new EventReader(Events.Fields, Events.Stream, _settings.Limits.Snapshot, dates);
        var sorter = new EventSorter(
            Grid, _settings.Limits.MaxFuture, reader.Event, message => Decode(decoder, reader, message, stop),
            stream => _settings.DetectorFor(stream).Weighted)
        { Decoding = $"{Events.Fields} {dates?.Unit?.Name}{dates?.Order}{dates?.Pattern} {_settings.Registry?.Url}" };
        var startsAtEnd = _settings.Kafka.Client.GetValueOrDefault("auto.offset.reset") is "latest" or "largest" or "end";
        membership.RunBeside(probe.Poll, stopping => _cutStatus.RunWithRestarts(() =>
        {
            var output = new RoundOutput(
                new(_connection.Sender, abort), Pieces(), Events.Topic, _settings.Topics.DeadLetters, Grid.Grace,
                _metrics, _refusals, _log);
            using var stage =
                new CutStage(membership, probe, sorter, output, _clients, _cutStatus, _clock) { StartsAtEnd = startsAtEnd };
            stage.Run(stopping);
        }, stopping), stop);
    }

    private void RunJoin(CancellationToken stop, CancellationToken abort)
    {
        using var membership = new Membership(_clients, _settings.Kafka, _settings.Topics.Pieces, _joinStatus);
        var rules = new JoinRules(
            Grid, Events.Fields.Stream is null ? Events.Stream : null, Events.MaxEmpty, _settings.Limits.MaxStreams);
        membership.RunBeside(null, stopping => _joinStatus.RunWithRestarts(() =>
        {
            var output = new JoinOutput(
                new(_connection.Sender, abort), Pieces(), _settings.Topics.Snapshots, !Events.PageOnBackfill, _log);
            using var stage = new JoinStage(membership, rules, output, _clients, _joinStatus, _clock);
            stage.Run(stopping);
        }, stopping), stop);
    }

    private PiecesTopic Pieces()
    {
        using var finder = _clients.TopicFinder();
        var name = _settings.Topics.Pieces;
        return finder.LookUp(name, PiecesTopic.Timeout)[0].Partitions.Count is > 0 and var partitions
            ? new(name, partitions, new(_settings.Kafka.Group, Events.Topic), _connection.Sender.RecordBytes)
            : throw new TimeoutException($"topic {name} is missing");
    }

    // A registry that is down holds the stage. The message is not at fault, so it must not become a dead letter.
    private Refusal? Decode(PayloadDecoder decoder, EventReader reader, EventMessage message, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                return decoder.Decode(message.Value, out var json) ?? reader.Read(json, message.Timestamp);
            }
            catch (RegistryUnavailableException unavailable)
            {
                _cutStatus.Waiting(unavailable.Message);
                stop.WaitHandle.WaitOne(RegistryRetryDelay);
                stop.ThrowIfCancellationRequested();
            }
        }
    }
}
