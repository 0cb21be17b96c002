using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Stages;

/// <summary>
/// What cut, join and detect share: a member of the group on a thread of its own, which hands each partition's messages to its
/// <see cref="IPartitionWork"/>. It never waits long for that work: a full partition is paused instead.
/// </summary>
internal abstract class Stage : BackgroundService
{
    private const string NoMemory = "the next message does not fit in the heap; raise the memory limit";

    // In a backlog, waiting and reading the clock cost more than a message does, so this many are taken without either.
    private const int MessagesPerPoll = 64;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan RejoinAfter = TimeSpan.FromSeconds(2);

    // How long a partition that is taken away may wait for its last acknowledgements, which spare its next owner some repeats.
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(2);

    private readonly StagePlan _plan;
    private readonly StageParts _parts;
    private readonly WorkFailures _failures;
    private readonly Throttle _throttle;
    private IConsumer<byte[]?, byte[]?> _consumer = null!;
    private Assignment _assignment = null!;
    private long _lastUpdate;
    private bool _ranOutOfMemory;

    protected Stage(StagePlan plan, StageParts parts)
    {
        (_plan, _parts, _failures, _throttle) = (plan, parts, new(plan, parts), new(parts.Clock));
        parts.Ends.Watch(plan, () => Partitions);
        parts.Health.AddReadinessCheck(() => NotReadyReason);

        // None while no broker answers, since that is their one cause.
        parts.Health.AddProblems(() => parts.Connection.BrokersAnswer ? Partitions.SelectMany(owned => owned.Problems) : []);
    }

    public IReadOnlyList<OwnedPartition> Partitions => _assignment?.Partitions ?? [];

    private string? NotReadyReason =>
        !_parts.Connection.BrokersAnswer ? "no broker answers"
        : _assignment?.Partitions is null ? "the worker is joining its group"
        : Partitions.FirstOrDefault(owned => !owned.Status.IsRunning) is { } loading
            ? $"{_failures.Place(loading.Number)}: its state is loading"
        : null;

    protected abstract IPartitionWork NewWork(int partition, ReadProgress progress);

    /// <summary>Is called on the poll thread many times a second, to set the stage's metrics.</summary>
    protected virtual void Measure()
    {
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken));

    private void Run(CancellationToken stop)
    {
        _parts.Connection.Ready.Wait(stop);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                RunMember(stop);
            }
            catch (KafkaException refused) when (NeedsNewMember(refused.Error))
            {
                _assignment.Abandon(stop);
                Report("consume", refused.Error);
                stop.WaitHandle.WaitOne(RejoinAfter);
            }
        }
    }

    // Under Kafka 4's protocol, a static member that was killed keeps its place until its session ends. And once the brokers
    // lack a partition's offset, librdkafka fetches it again only after a new assignment, at which the work finds what was lost.
    private bool NeedsNewMember(Error error) =>
        Clients.IsInstanceStillInUse(error) || (error.Code == ErrorCode.Local_AutoOffsetReset && _plan.ReportsLostOffsets);

    /// <summary>If this runs out of memory, it is run again: a new member goes on from the committed offsets.</summary>
    private void RunMember(CancellationToken stop)
    {
        _assignment?.Abandon(stop);
        _ranOutOfMemory = false;
        using var consumer = _consumer = _parts.Clients.Member(
            builder => builder
                .SetPartitionsAssignedHandler((_, partitions) => _assignment!.Add(partitions))
                .SetPartitionsRevokedHandler((_, partitions) => _assignment!.Remove(partitions, Handover))
                .SetPartitionsLostHandler((_, partitions) => _assignment!.Lose(partitions))
                .SetOffsetsCommittedHandler((_, committed) => OnCommitted(committed)),
            _plan.ClientSettings);
        _assignment = new(consumer, _plan, _parts, Start);
        consumer.Subscribe(_plan.Topic);
        var isIntact = true;
        try
        {
            PollUntilStopped(stop);
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure) || failure is KafkaException { Error.IsFatal: true })
        {
            isIntact = false;
            throw;
        }
        finally
        {
            // Closing would wait for the end of a rebalance that has lost its callback.
            _assignment.Stop(TimeSpan.Zero, TimeSpan.Zero);
            if (isIntact)
            {
                Close();
            }
        }
    }

    private OwnedPartition Start(int number, long? committed, Task? after)
    {
        var progress = new ReadProgress(committed, _plan.MaxAnswerGap);
        return new(new(_plan.Topic, number), NewWork(number, progress), progress, _failures, after);
    }

    /// <summary>Works until told to stop, finishes the work in hand, and stores its offsets.</summary>
    private void PollUntilStopped(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Poll();
        }

        // The rest of the deadline is for the commit.
        var deadline = _parts.Settings.ShutdownTimeout;
        _assignment.Stop(computeFor: deadline * 0.6, writeFor: deadline * 0.8);
        while (!_assignment.HasStopped)
        {
            Poll();
        }

        _assignment.Update();
        if (Partitions.Any(partition => partition.IsOverdue))
        {
            _parts.Log.DeadlinePassed(Duration.Spell(deadline));
        }
    }

    // Memory can run out between the consumer and the inbox, so nothing more is consumed until every partition has gone back.
    private void Poll()
    {
        try
        {
            if (!_ranOutOfMemory)
            {
                UpdateIfDue(isIdle: !Consume());
                return;
            }

            if (_assignment.IsIntact)
            {
                _assignment.FetchFailed(null, NoMemory);
                _parts.Metrics.KafkaError("consume");
                _ranOutOfMemory = false;
                return;
            }
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure))
        {
            _ranOutOfMemory = true;
            MemoryRetry.Wait();
            return;
        }

        _parts.Log.Rejoining();
        throw new InsufficientMemoryException();
    }

    private bool Consume()
    {
        var count = 0;
        try
        {
            while (count < MessagesPerPoll && _consumer.Consume(count == 0 ? Tick.Milliseconds : 0) is { } record)
            {
                _assignment.Receive(record);
                count++;
            }
        }
        catch (KafkaException failure) when (!failure.Error.IsFatal && !NeedsNewMember(failure.Error))
        {
            Report("consume", failure.Error);
            if (failure is ConsumeException { ConsumerRecord: { Partition.Value: >= 0 } failed })
            {
                var cause = Heap.IsExhausted(failure) ? NoMemory : _parts.Clients.Describe(failure.Error);
                _assignment.FetchFailed(failed.TopicPartitionOffset, cause);
            }
        }

        return count > 0;
    }

    private void UpdateIfDue(bool isIdle)
    {
        if (isIdle || _parts.Clock.GetElapsedTime(_lastUpdate) >= Tick)
        {
            _lastUpdate = _parts.Clock.GetTimestamp();
            _parts.Health.Heartbeat(_plan.LoopName);
            _assignment.Update();
            Measure();
            if (_assignment.Partitions is null && _parts.Clients.Settings.UsesConsumerProtocol && _consumer.HasJoined())
            {
                _assignment.Add([]);
            }
        }

        if (_parts.Clients.FatalError is { } fatal)
        {
            throw new IOException($"The Kafka client has failed for good: {fatal}. Nothing is lost; start the worker again.");
        }
    }

    // A commit that fails is made again with the next. Should none succeed, the state still says what is done.
    private void OnCommitted(CommittedOffsets committed)
    {
        var errors = committed.Offsets.Select(offset => offset.Error).Prepend(committed.Error);
        if (errors.FirstOrDefault(error => error.IsError && error.Code != ErrorCode.Local_NoOffset) is { } error)
        {
            Report("commit", error);
        }
    }

    private void Close()
    {
        try
        {
            _consumer.Close();
        }
        catch (KafkaException failure)
        {
            Report("commit", failure.Error);
        }
    }

    private void Report(string operation, Error error)
    {
        _parts.Metrics.KafkaError(operation);
        if (_throttle.Allows(operation))
        {
            _parts.Log.KafkaFailed(operation, _plan.Topic, _parts.Clients.Describe(error));
        }
    }
}
