using MultiRdpg.Monitor.Replay;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Replay;

public class ParallelReplayTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 5000)]
    [InlineData(8, 1 << 20)]
    public void Run_AnyWorkersAndBudget_KeepsTheOrderOfTheInputAndOfEachStream(int workers, long budget)
    {
        var random = new Random(1);
        string[] streams = [.. Enumerable.Range(0, 2000).Select(_ => $"{random.Next(7)}")];

        var results = new ParallelReplay<long>(Counting, workers, budget).Run(Input(streams), Token).Select(item => item.Result);

        Assert.Equal(streams.Select((stream, place) => (long)streams.Take(place).Count(other => other == stream)), results);
    }

    [Fact]
    public void Run_OneStreamIsStuck_TheOthersGoOn()
    {
        using var smallOnes = new CountdownEvent(100);
        bool Observe(Snapshot snapshot, CancellationToken token) =>
            snapshot.Stream == "large" ? smallOnes.Wait(Patience, token) : smallOnes.Signal() || true;
        var input = Input(Enumerable.Range(0, 50).SelectMany(_ => new[] { "large", "a", "b" }));

        Assert.All(new ParallelReplay<bool>(() => Observe, workers: 2).Run(input, Token), item => Assert.True(item.Result));
    }

    [Fact]
    public void Run_EndlessInput_ReadsOnlyALittleAhead()
    {
        var read = 0;
        var input = Input(Enumerable.InfiniteSequence(0, 1).Select(_ => $"{Interlocked.Increment(ref read) % 3}"));

        foreach (var (taken, _) in new ParallelReplay<long>(Counting, workers: 2, budget: 10_000).Run(input, Token).Take(5000)
            .Index())
        {
            Assert.InRange(Volatile.Read(ref read) - taken, 1, 125);
        }
    }

    [Fact]
    public void Run_AStreamFails_ThrowsAfterTheResultsBeforeIt()
    {
        static string Observe(Snapshot snapshot, CancellationToken token) => snapshot.Stream == "bad"
            ? throw new InvalidDataException()
            : snapshot.Stream;
        var seen = new List<string>();

        Assert.Throws<InvalidDataException>(() =>
            seen.AddRange(new ParallelReplay<string>(() => Observe, 4).Run(Input(["a", "b", "bad", "c"]), Token)
                .Select(item => item.Result)));
        Assert.Equal(["a", "b"], seen);
    }

    [Fact]
    public void Run_CancelledWhileTheInputBlocks_Stops()
    {
        using var stop = new CancellationTokenSource();
        var over = new TaskCompletionSource();
        IEnumerable<string> Blocking()
        {
            stop.Cancel();
            over.Task.Wait(Patience, Token);
            yield break;
        }

        Assert.ThrowsAny<OperationCanceledException>(
            () => new ParallelReplay<long>(Counting, 2).Run(Input(Blocking()), stop.Token).ToList());
        over.SetResult();
    }

    // Each snapshot's time is its place in the input, so a stream that is called out of order notices.
    private static Func<Snapshot, CancellationToken, long> Counting()
    {
        var (count, last) = (0L, DateTimeOffset.MinValue);
        return (snapshot, _) =>
        {
            Assert.True(snapshot.Time > last);
            last = snapshot.Time;
            Thread.Yield();
            return count++;
        };
    }

    private static IEnumerable<(Snapshot, double?)> Input(IEnumerable<string> streams) =>
        streams.Select(
            (stream, place) => (new Snapshot(stream, DateTimeOffset.UnixEpoch.AddDays(place), Graph.Empty), (double?)null));
}
