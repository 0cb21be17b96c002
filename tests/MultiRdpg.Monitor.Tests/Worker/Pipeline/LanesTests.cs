using System.Collections.Concurrent;
using System.Text;
using System.Threading.Channels;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Pipeline;

public sealed class LanesTests : IDisposable
{
    private readonly Backlog _backlog = new();
    private readonly StopSource _stop = new();
    private readonly Channel<Outcome> _outcomes = Channel.CreateUnbounded<Outcome>();
    private readonly TaskCompletionSource _slowIsDone = new();
    private readonly ConcurrentBag<long> _begun = [];

    [Fact]
    public async Task RunAsync_OneStreamIsSlow_KeepsItsOrderAndLetsTheOthersPass()
    {
        var running = Start("slow", "slow", "quick", null, "quick");

        var passed = await ReadAsync(3);
        _slowIsDone.SetResult();

        Assert.Equal([2, 3, 4], passed.Order());
        Assert.Equal([0, 1], await ReadAsync(2));
        Assert.False(running.IsCompleted);
    }

    [Fact]
    public async Task RunAsync_Stopped_FinishesTheMessageInHandAndBeginsNoOther()
    {
        var running = Start("slow", "slow", "quick");
        await ReadAsync(1);
        await Wait.UntilAsync(() => _begun.Contains(0), () => "The slow message was not begun.");

        _stop.Stop(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        await Wait.UntilAsync(() => _stop.Tokens.Intake.IsCancellationRequested, () => "no stop");
        _slowIsDone.SetResult();
        await running;

        Assert.Equal([0], await ReadAsync(1));
        Assert.True(_outcomes.Reader.Completion.IsCompletedSuccessfully);
    }

    [Fact]
    public async Task RunAsync_AStepThrows_HandsTheFaultToTheWriterAndFinishesNothing()
    {
        _slowIsDone.SetException(new InvalidOperationException("A bug."));

        _ = Start("slow");

        await Assert.ThrowsAsync<InvalidOperationException>(() => _outcomes.Reader.Completion);
        Assert.Equal(0, _backlog.OffsetToCommit);
    }

    public void Dispose() => _stop.Stop(TimeSpan.Zero, TimeSpan.Zero);

    private Task Start(params string?[] streams)
    {
        foreach (var (offset, stream) in streams.Index())
        {
            _backlog.Add(new Incoming(0, offset, stream is null ? null : Encoding.UTF8.GetBytes(stream), null));
        }

        return new Lanes(
            _backlog,
            message => message.Key is null ? (null, new("missing-key", "")) : (Encoding.UTF8.GetString(message.Key), null),
            (stream, state) => new(stream, state, TestStreams.WorkerWith(), () => true), ComputeAsync, _outcomes.Writer,
            _stop.Tokens)
            .RunAsync();
    }

    private async Task<List<Outcome>> ComputeAsync(StreamWatcher watcher, Incoming message, StopTokens stop)
    {
        _begun.Add(message.Offset);
        await (watcher.Stream == "slow" ? _slowIsDone.Task : Task.CompletedTask);
        return [new Skipped([message], SkipReasons.Repeat)];
    }

    private async Task<List<long>> ReadAsync(int count) =>
        await _outcomes.Reader.ReadAllAsync(TestContext.Current.CancellationToken)
        .Take(count).Select(outcome => outcome.Messages[0].Offset).ToListAsync(TestContext.Current.CancellationToken);
}
