using Confluent.Kafka;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Stages;

/// <summary>On a real consumer. The partitions' own work never starts, so the tests say which messages are finished.</summary>
public sealed class AssignmentTests : IDisposable
{
    private readonly TestKafka _kafka = TestKafka.OnMock(partitions: 1);
    private readonly ServiceProvider _parts = TestStreams.Parts("Worker:QueueBytes=800");
    private readonly IConsumer<byte[]?, byte[]?> _consumer;
    private readonly Assignment _assignment;

    public AssignmentTests()
    {
        _consumer = new Clients(_kafka.Settings.Kafka, NullLogger.Instance).Reader();
        var parts = _parts.GetRequiredService<StageParts>();
        var plan = DetectStage.PlanFor(parts);
        _assignment = new(_consumer, plan, parts, (number, committed, _) =>
        {
            var progress = new ReadProgress(committed);
            var work = _parts.GetRequiredService<Func<int, ReadProgress, PartitionPipeline>>()(number, progress);
            return new(Input, work, progress, new(plan, parts), after: new TaskCompletionSource().Task);
        });
        _consumer.Assign(Input);
        _assignment.Add([Input]);
    }

    private TopicPartition Input => new(_kafka.Topics.Snapshots, 0);

    private OwnedPartition Owned => _assignment.Partitions![0];

    private Backlog Backlog => (Backlog)Owned.Inbox;

    [Fact]
    public async Task Update_MessagesFinishOutOfOrder_StoresTheFirstUnfinishedOffset()
    {
        await SendAsync(3);
        await PollUntilAsync(() => Backlog.Count == 3);
        var messages = Backlog.Rewind();

        Backlog.Finish(messages[0]);
        Backlog.Finish(messages[2]);
        _assignment.Update();

        Assert.Equal(1, Assert.Single(_consumer.Commit()).Offset.Value);
    }

    [Fact]
    public async Task Receive_MoreThanTheQueueHolds_PausesAndLaterResumesWithoutAGap()
    {
        await SendAsync(10);
        var offsets = new List<long>();
        while (offsets.Count < 10)
        {
            await PollUntilAsync(() => Owned.IsPaused || Backlog.Reached == 10);
            var held = Backlog.Rewind();
            Assert.InRange(held.Count, 1, 4);
            offsets.AddRange(held.Select(message => message.Offset));
            held.ForEach(Backlog.Finish);
            _assignment.Update();
        }

        Assert.Equal(Enumerable.Range(0, 10).Select(offset => (long)offset), offsets);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public async Task FetchFailed_AfterTheConsumerMovedPastAMessage_FetchesItAgain(int dropped, bool errorNamesIt)
    {
        await SendAsync(3);
        await PollUntilAsync(() => Backlog.Count == dropped);

        var lost = _consumer.Consume(TestContext.Current.CancellationToken);
        _assignment.FetchFailed(errorNamesIt ? lost.TopicPartitionOffset : null, "no memory");
        await PollUntilAsync(() => Backlog.Reached == 3);

        Assert.Equal([0, 1, 2], Backlog.Rewind().Select(message => message.Offset));
    }

    [Fact]
    public void IsIntact_AfterTheConsumerDroppedItsPartitions_IsFalse()
    {
        Assert.True(_assignment.IsIntact);

        _consumer.Unassign();

        Assert.False(_assignment.IsIntact);
    }

    public void Dispose()
    {
        _consumer.Dispose();
        _parts.Dispose();
        _kafka.Dispose();
    }

    private Task<long[]> SendAsync(int count) => _kafka.SendAsync(Enumerable.Repeat(_kafka.Message(null, new byte[100]), count));

    private Task PollUntilAsync(Func<bool> condition) => Wait.UntilAsync(
        () =>
        {
            if (!condition() && _consumer.Consume(10) is { } record)
            {
                _assignment.Receive(record);
            }

            _assignment.Update();
            return condition();
        },
        () => $"{Backlog.Count} messages are in the backlog.");
}
