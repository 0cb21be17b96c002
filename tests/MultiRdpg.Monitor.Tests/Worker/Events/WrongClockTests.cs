using static MultiRdpg.Monitor.Tests.Worker.Events.SimulatedCluster;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>Some producers' clocks are off. Intervals are 10 s long with a grace of 5 s, and times are seconds.</summary>
public sealed class WrongClockTests
{
    private const double Hour = 3600, Year = 365 * 24 * Hour;

    /// <param name="behind">How far the right clocks are behind the worker's.</param>
    /// <param name="isBacklog">Whether all events are there before the worker starts.</param>
    /// <param name="share">The share of the events that come from the fast clock.</param>
    /// <param name="burst">How many of them come in a row.</param>
    /// <param name="ahead">How fast that clock is.</param>
    [Theory]
    [InlineData(0, false, 0.05, 1, 180)]
    [InlineData(0, false, 0.3, 50, 8)]
    [InlineData(0, false, 0.3, 200, Hour)]
    [InlineData(Year, false, 0.05, 1, 180)]
    [InlineData(Year, false, 0.2, 20, 180)]
    [InlineData(Year, true, 0.3, 1, 8)]
    [InlineData(Year, true, 0.05, 1, 180)]
    [InlineData(Year, true, 0.2, 200, Hour)]
    public void Cut_AMinorityWithAFastClock_MakesNobodyLateAndIsNamed(
        double behind, bool isBacklog, double share, int burst, double ahead)
    {
        const int PerSecond = 40, Seconds = 120;
        var (cluster, random, left) = (new SimulatedCluster(partitions: 2), new Random(5), 0);
        var (expected, burstChance) = (new Dictionary<double, double>(), share / (share + (burst * (1 - share))));
        for (var step = 0; step < Seconds * PerSecond; step++)
        {
            left = left > 1 || step < 5 * PerSecond ? left - 1 : random.NextDouble() < burstChance ? burst : 0;
            var time = ((double)step / PerSecond) - behind + (left > 0 ? ahead : -3 * random.NextDouble());
            cluster.Events[0].Append(Event(time, left > 0 ? "fast" : $"host-{step % 19}"));
            expected[Math.Floor(time / 10) * 10] = expected.GetValueOrDefault(Math.Floor(time / 10) * 10) + 1;
            cluster.Run(!isBacklog && step % (PerSecond / 2) == 0 ? 0.5 : 0);
        }

        cluster.Run(isBacklog ? 8 : 0);

        Assert.Empty(cluster.DeadLetters);
        Assert.InRange(cluster.Counts.Length, 11, 14);
        Assert.All(cluster.Counts, count => Assert.Equal(expected.GetValueOrDefault(count.Start), count.Events));
        Assert.Equal(["fast"], cluster.Skewed.Keys);
        Assert.InRange(cluster.Skewed["fast"].TotalSeconds, ahead - 10, ahead + 10);
    }

    [Fact]
    public void Cut_ASlowClock_HoldsNothingBackAndIsNamed()
    {
        var cluster = new SimulatedCluster(partitions: 1);
        for (var step = 0; step < 400; step++)
        {
            cluster.Events[0].Append(step > 100 && step % 4 == 0 ? Event((step / 10.0) - 60, "slow") : Event(step / 10.0));
            cluster.Run(step % 5 == 0 ? 0.5 : 0);
        }

        Assert.Equal([0, 10, 20], cluster.Counts.Select(count => count.Start).Where(start => start >= 0));
        Assert.Equal(["slow"], cluster.Skewed.Keys);
        Assert.InRange(cluster.Skewed["slow"].TotalSeconds, -65, -55);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Year)]
    public void Cut_APartitionWhoseClockGoesFast_TakesNoIdleOneWithIt(double behind)
    {
        var cluster = new SimulatedCluster(partitions: 3);
        foreach (var second in Enumerable.Range(0, 120))
        {
            cluster.Send(
                0, Enumerable.Range(0, 50).Select(step => second + (step / 50.0) - behind + (second < 30 ? 0 : 2 * Hour)));
            cluster.Send(1, second is < 30 or >= 90 ? [second - behind] : []);
            cluster.Send(2, second - behind);
            cluster.Run(1);
        }

        Assert.Empty(cluster.DeadLetters);
        Assert.Equal([520, 520, 520, 10, 10, 10, 10, 10, 10, 20, 20], cluster.Counts.Select(count => count.Events));
    }

    [Fact]
    public void Cut_AllClocksFast_ClosesNoIntervalBeforeItsTime()
    {
        var cluster = new SimulatedCluster(partitions: 1);
        foreach (var second in Enumerable.Range(0, 100))
        {
            cluster.Send(0, second + 60);
            cluster.Run(1);
        }

        Assert.Equal([(60, 10), (70, 10), (80, 10)], cluster.Counts);
    }

    [Theory]
    [InlineData(-54 * Year)]
    [InlineData(-24 * Hour)]
    public void Join_AFirstEventFromAClockThatWasNotSet_IsFollowedByNoEmptySnapshots(double first)
    {
        var cluster = new SimulatedCluster(partitions: 1);
        cluster.Send(0, [first, .. Enumerable.Range(-40, 40).Select(second => (double)second)]);
        cluster.Run(3);

        Assert.Equal([(first, 1), (-40, 10), (-30, 10), (-20, 10)], cluster.Counts);
    }

    [Fact]
    public void Cut_ABackfillAndThenLiveEvents_LeapsToThemAfterTheGrace()
    {
        var cluster = new SimulatedCluster(partitions: 1);
        cluster.Send(0, Enumerable.Range(0, 200).Select(step => (step / 2.0) - Hour));
        foreach (var second in Enumerable.Range(0, 17))
        {
            cluster.Send(0, second);
            cluster.Run(1);
        }

        Assert.Equal((361, (0, 10)), (cluster.Counts.Length, cluster.Counts[^1]));
    }
}
