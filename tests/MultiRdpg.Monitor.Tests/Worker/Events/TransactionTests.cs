using static MultiRdpg.Monitor.Tests.Worker.Events.SimulatedCluster;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>Producers with transactions. Intervals are 10 s long with a grace of 5 s, and times are seconds.</summary>
public sealed class TransactionTests
{
    private readonly SimulatedCluster _cluster = new(partitions: 2);

    [Fact]
    public void Cut_TransactionsOfTwentySeconds_AreNeitherSilenceNorBlocked()
    {
        foreach (var second in Enumerable.Range(0, 100))
        {
            _cluster.Events[0].Append(Event(second), inTransaction: true);
            if (second % 20 == 19)
            {
                _cluster.Events[0].EndTransaction(commit: true);
            }

            _cluster.Run(1);
            Assert.Null(_cluster.Blocked[0]);
        }

        // The idle partition follows a grace later.
        _cluster.Run(5);
        Assert.Empty(_cluster.DeadLetters);
        Assert.Equal(Enumerable.Repeat(10.0, 9), _cluster.Counts.Select(count => count.Events));
    }

    [Fact]
    public void Cut_AProducerHangsInATransaction_WaitsSaysSoAndLosesNoneOfTheOthersEvents()
    {
        foreach (var second in Enumerable.Range(0, 120))
        {
            _cluster.Send(0, second);
            _cluster.Send(1, second);
            if (second == 12)
            {
                _cluster.Events[0].Append(Event(second, "hung"), inTransaction: true);
            }

            _cluster.Run(1);
        }

        Assert.Empty(_cluster.Counts);
        Assert.Contains("from offset 13 on do not arrive, as when a producer's transaction stays open", _cluster.Blocked[0]);

        _cluster.Events[0].EndTransaction(commit: false);
        _cluster.Run(2);

        Assert.Null(_cluster.Blocked[0]);
        Assert.Empty(_cluster.DeadLetters);
        Assert.Equal(Enumerable.Repeat(20.0, 11), _cluster.Counts.Select(count => count.Events));
    }
}
