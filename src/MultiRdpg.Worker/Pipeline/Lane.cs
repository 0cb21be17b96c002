using System.Threading.Channels;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>Gives the outcomes of a stream's next message.</summary>
internal delegate Task<List<Outcome>> ComputeStep(StreamWatcher watcher, Incoming message, StopTokens stop);

/// <summary>Processes one stream's messages in order.</summary>
internal sealed class Lane
{
    private readonly Channel<Incoming> _messages = Channel.CreateBounded<Incoming>(Backlog.MaxMessages);
    private readonly CancellationToken _intake;
    private int _unfinished;

    public Lane(StreamWatcher watcher, ComputeStep compute, Backlog backlog, ChannelWriter<Outcome> outcomes, StopTokens stop)
    {
        (Watcher, _intake) = (watcher, stop.Intake);
        Completion = RunAsync(compute, backlog, outcomes, stop);
    }

    /// <summary>Others may use it only while the lane is idle.</summary>
    public StreamWatcher Watcher { get; }

    public bool IsIdle => Volatile.Read(ref _unfinished) == 0;

    /// <summary>Never faults: a fault goes to the reader of the outcomes.</summary>
    public Task Completion { get; }

    public ValueTask AddAsync(Incoming message)
    {
        Interlocked.Increment(ref _unfinished);
        return _messages.Writer.WriteAsync(message, _intake);
    }

    public void Close() => _messages.Writer.Complete();

    private async Task RunAsync(ComputeStep compute, Backlog backlog, ChannelWriter<Outcome> outcomes, StopTokens stop)
    {
        try
        {
            while (await _messages.Reader.WaitToReadAsync(stop.Intake))
            {
                await TakeNextAsync(compute, backlog, outcomes, stop);
                Interlocked.Decrement(ref _unfinished);
            }
        }
        catch (Exception) when (stop.Intake.IsCancellationRequested)
        {
            // The message stays unfinished, and so its offset stays where it is.
        }
        catch (Exception fault)
        {
            MemoryRetry.Run((outcomes, fault), static own => own.outcomes.TryComplete(own.fault), CancellationToken.None);
        }
    }

    private async Task TakeNextAsync(ComputeStep compute, Backlog backlog, ChannelWriter<Outcome> outcomes, StopTokens stop)
    {
        var message = await _messages.Reader.ReadAsync(stop.Intake);
        var due = await compute(Watcher, message, stop);
        if (!due.Exists(outcome => outcome.Messages.Contains(message)))
        {
            backlog.SetAside(message);
        }

        foreach (var outcome in due)
        {
            await outcomes.WriteAsync(outcome, stop.Write);
        }
    }
}
