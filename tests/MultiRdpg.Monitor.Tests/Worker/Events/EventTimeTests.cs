using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>
/// When intervals close. They are 10 s long with a grace of 5 s, and times are seconds from the worker's start.
/// </summary>
public sealed class EventTimeTests
{
    private const double Hour = 3600, Year = 365 * 24 * Hour;

    private SimulatedCluster _cluster = new(partitions: 2);

    private (double, double)[] Counts => _cluster.Counts;

    private string[] Reasons => [.. _cluster.DeadLetters.Select(letter => letter.Reason)];

    [Fact]
    public void Cut_EventsOutOfOrder_CountWithinTheGraceAndAreLateBeyondIt()
    {
        _cluster = new(partitions: 1);
        Live(0, 15);
        _cluster.Send(0, 9.5);
        Live(15, 2);
        _cluster.Send(0, 9.5, 12);
        Live(17, 10);

        Assert.Equal([(0, 11), (10, 11)], Counts);
        Assert.Equal([(0, 18, "late")], _cluster.DeadLetters);
    }

    [Fact]
    public void Cut_AnIdlePartition_HoldsNothingBack()
    {
        Live(0, 17);

        Assert.Equal([(0, 10)], Counts);
    }

    [Fact]
    public void Cut_AnIdlePartitionThatGetsItsHistoryLast_HasTheGraceToSendIt()
    {
        _cluster.Run(60);
        _cluster.Send(0, Seconds(-100, 40));
        _cluster.Run(4);
        _cluster.Send(1, Seconds(-100, 40));
        _cluster.Run(2);

        Assert.Equal([(-100, 20), (-90, 20), (-80, 20)], Counts);
        Assert.Empty(Reasons);
    }

    [Fact]
    public void Cut_EventsStop_EmptySnapshotsFollowAtTheClocksPaceEvenAfterARestart()
    {
        Live(0, 10);
        _cluster.Run(30);
        Assert.Equal([(0, 10), (10, 0), (20, 0)], Counts);

        _cluster.Restart();
        _cluster.Send(1, 29);
        _cluster.Run(40);

        Assert.Equal([(0, 10), (10, 0), (20, 0), (30, 0), (40, 0)], Counts);
        Assert.Equal(["late"], Reasons);
    }

    [Fact]
    public void Cut_ABackfill_IsMarkedAndNotFollowedByYearsOfEmptySnapshots()
    {
        _cluster.Send(0, -Year, -Year + 11, -Year + 12);
        _cluster.Run(30);
        Assert.Equal([(-Year, 1), (-Year + 10, 2), (-Year + 20, 0)], Counts);
        Assert.All(_cluster.Sent, sent => Assert.True(sent.IsBackfill));

        _cluster = new(partitions: 2);
        _cluster.Send(0, -20, -10);
        Live(0, 20);
        Assert.Equal([true, false, false], _cluster.Sent.Select(sent => sent.IsBackfill));
    }

    [Fact]
    public void Cut_AnOutageAndAProducerThatReconnectsSlowly_AreNotSilence()
    {
        Live(0, 10);
        _cluster.Events.ForEach(partition => partition.IsReachable = false);
        _cluster.Run(100);
        _cluster.Events.ForEach(partition => partition.IsReachable = true);
        _cluster.Run(10);
        Assert.Empty(Counts);

        _cluster.Send(0, Seconds(10, 110));
        Live(120, 20);

        Assert.Equal(Enumerable.Range(0, 13).Select(interval => (interval * 10.0, 10.0)), Counts);
    }

    [Fact]
    public void Cut_ABacklogThatIsReadSlowly_IsNotSilence()
    {
        _cluster.Send(0, Seconds(-100, 100));
        _cluster.ReadLength = () => _cluster.Elapsed.TotalSeconds % 20 == 0 ? 10 : 0;
        _cluster.Run(185);

        // Of the 90 events that were read, the last 50 are still being voted on.
        Assert.Equal(Enumerable.Range(-10, 3).Select(interval => (interval * 10.0, 10.0)), Counts);
    }

    [Theory]
    [InlineData(new[] { Hour }, 0)]
    [InlineData(new[] { Hour, Hour + 1, Hour + 2 }, 0)]
    [InlineData(new[] { Year }, 1)]
    [InlineData(new[] { Hour, Year, Year }, 2)]
    public void Cut_EventsFarAhead_CloseNothing(double[] strays, int refused)
    {
        Live(0, 12);
        _cluster.Send(0, strays);
        _cluster.Send(1, strays[0]);
        Live(12, 25);

        Assert.Equal([(0, 10), (10, 10), (20, 10)], Counts);
        Assert.Equal(Enumerable.Repeat("future-time", refused + (strays[0] == Year ? 1 : 0)), Reasons);
    }

    [Fact]
    public void Cut_AnEventHoursAhead_CountsInItsOwnIntervalAfterARestart()
    {
        _cluster = new(partitions: 1, "Events:Every=10m", "Events:Grace=1m");
        _cluster.Send(0, 0, 1, 2.5 * Hour, 2, 3);
        _cluster.Run(2 * Hour);
        _cluster.Restart();
        _cluster.Run(Hour);

        Assert.Equal([(0, 4), (2.5 * Hour, 1)], Counts.Where(count => count.Item2 > 0));
    }

    [Fact]
    public void Cut_RetentionHasCutIntoAnInterval_LeavesItOutForAllPartitions()
    {
        foreach (var partition in new[] { 0, 1 })
        {
            _cluster.Send(partition, Seconds(-60, 60));
        }

        _cluster.Events[1].Low = 23;
        _cluster.Run(2);

        Assert.Equal([(-30, 20), (-20, 20)], Counts);
    }

    [Fact]
    public void Cut_RetentionOvertakesAStoppedWorker_LeavesOutWhatWasLostAndGoesOn()
    {
        _cluster = new(partitions: 1);
        Live(0, 18);
        _cluster.Restart();
        _cluster.Send(0, Seconds(18, 60));
        _cluster.Events[0].Low = 42;
        _cluster.Elapsed += TimeSpan.FromSeconds(60);
        _cluster.Run(2);

        Assert.Equal([(0, 10), (50, 10), (60, 10)], Counts);
    }

    [Fact]
    public void Join_From_StartsThereAndSetsTheGrid()
    {
        _cluster = new(partitions: 1, $"Events:From={SimulatedCluster.Start.AddSeconds(-53):O}");
        _cluster.Send(0, -60, -30, -24, -10, -10, -10);
        _cluster.Run(2);

        Assert.Equal([(-53, 0), (-43, 0), (-33, 2)], Counts);
        Assert.Empty(Reasons);
    }

    [Fact]
    public void Join_AStreamSilentForMaxEmpty_StopsUntilItsNextEvent()
    {
        _cluster = new(partitions: 1, "Events:MaxEmpty=2");
        _cluster.Send(0, [.. Seconds(-Year, 40), .. Seconds(-30, 10)]);
        _cluster.Run(30);

        Assert.Equal([10, 10, 10, 10, 0, 0, 10, 0], _cluster.Counts.Select(count => count.Events).Take(8));
        Assert.Equal(-30, _cluster.Counts[6].Start);
    }

    [Fact]
    public void Join_AStreamForEachEvent_GivesSnapshotsInProportionAlsoAcrossRestarts()
    {
        _cluster = new(partitions: 1, "Events:Columns=stream=source");
        foreach (var step in Enumerable.Range(0, 300))
        {
            _cluster.Events[0].Append(SimulatedCluster.Event(10 * step, $"request-{step}"));
            _cluster.Run(10);
            if (step % 50 == 0)
            {
                _cluster.Restart();
            }
        }

        Assert.InRange(_cluster.Counts.Count(count => count.Events == 1), 298, 300);
        Assert.InRange(Counts.Length, 300, 300 * 8);
    }

    [Fact]
    public void Cut_TheTopicMadeAnewAndGrownPastTheOldOffset_IsReadFromItsStart()
    {
        _cluster = new(partitions: 1);
        Live(0, 18);
        _cluster.Restart();
        _cluster.Events[0] = new();
        _cluster.Send(0, Seconds(18, 60));
        _cluster.Elapsed += TimeSpan.FromSeconds(60);
        _cluster.Run(2);

        Assert.Equal([(0, 10), (30, 10), (40, 10), (50, 10), (60, 10)], Counts);
        Assert.Equal([EventLoss.TopicRecreated], _cluster.Losses);
    }

    [Fact]
    public void Join_PiecesExpiredWhileTheWorkerWasStopped_LeavesTheirIntervalsOutAndCountsTheLoss()
    {
        _cluster = new(partitions: 1);
        Live(0, 28);
        _cluster.Restart();
        var partition = PiecesFormat.PartitionOf("calls", SimulatedCluster.PiecesPartitions);
        _cluster.PiecesLow[partition] = _cluster.Pieces[partition].Count;
        Live(28, 30);

        Assert.Equal([(0, 10), (10, 10), (40, 10)], Counts);
        Assert.Equal([EventLoss.PiecesExpired], _cluster.Losses);
    }

    private static IEnumerable<double> Seconds(double from, int count) => Enumerable.Range(0, count).Select(step => from + step);

    /// <summary>One event a second in partition 0, as the clock goes.</summary>
    private void Live(int from, int seconds)
    {
        foreach (var second in Enumerable.Range(from, seconds))
        {
            _cluster.Send(0, second);
            _cluster.Run(1);
        }
    }
}
