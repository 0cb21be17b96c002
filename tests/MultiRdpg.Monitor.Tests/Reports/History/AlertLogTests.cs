using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Reports.History;

public class AlertLogTests
{
    private static readonly Result Raised = Incidents.Failover();

    [Fact]
    public void Find_ResultsInAnyOrderAndRepeated_FollowsEachIncidentAlone()
    {
        var (second, third) = (Incidents.Failover(id: "second", onset: 31), Incidents.Failover(id: "third", onset: 32));
        var recovery =
            Incidents.Recovery(Raised, sequence: 40) with { OpenIncidents = [.. second.OpenIncidents, .. third.OpenIncidents] };
        var later = Samples.Result(Raised.Stream, 70) with { OpenIncidents = third.OpenIncidents };
        for (var seed = 0; seed < 30; seed++)
        {
            Result[] live = [Raised, second, third, recovery, later];
            new Random(seed).Shuffle(live);
            var log = new AlertLog();

            // The alerts topic has a stream's alerts in order, whatever this worker saw before.
            Array.ForEach([.. live, Raised, second, third, recovery], result => log.Add(result, default));

            Assert.Equal(
                [AlertState.Recovered, AlertState.NewNormal, AlertState.Open, AlertState.Untracked],
                log.ByStream()[Raised.Stream].Select(past => past.State));
            Assert.Equal(later.Time, log.Find("third")!.End);
            Assert.NotNull(log.Find("third")!.Alert.Evidence);
        }
    }

    [Fact]
    public void Find_OnlyAListOfOpenIncidents_HasTheSummary()
    {
        var log = new AlertLog();

        log.Add(Samples.Result(Raised.Stream, 35) with { OpenIncidents = Raised.OpenIncidents }, default);

        var past = log.Find(Raised.Alert!.Id)!;
        Assert.Equal((AlertState.Open, Raised.Alert.Summary, Impact.Major), (past.State, past.Alert.Summary, past.Alert.Impact));
    }

    [Fact]
    public void Add_PastTheBudget_DropsTheOldestWrittenAndNoChangeForASpike()
    {
        var log = new AlertLog(wholeBytes: 100_000, briefBytes: 100_000);
        foreach (var minute in Enumerable.Range(0, 500).Reverse())
        {
            log.Add(Incidents.Failover(id: $"{minute}"), DateTimeOffset.UnixEpoch.AddMinutes(minute));
        }

        for (var spike = 0; spike < 500; spike++)
        {
            var alert = Raised.Alert! with { Id = $"spike{spike}", Kind = AlertKind.Spike };
            log.Add(Samples.Result("other", spike) with { Spike = alert }, DateTimeOffset.UnixEpoch.AddDays(1 + spike));
        }

        var kept = log.ByStream()[Raised.Stream].Select(past => past.Id).ToList();
        Assert.InRange(kept.Count, 50, 200);
        Assert.Equal(Enumerable.Range(500 - kept.Count, kept.Count).Select(minute => $"{minute}"), kept);
        Assert.Equal((false, true), (log.Find(kept[0])!.Result is not null, log.Find(kept[^1])!.Result is not null));
        Assert.Contains("redis", log.Find(kept[0])!.Nodes);
        Assert.Equal(Raised.Time, log.DroppedUntil);
        Assert.Equal((false, true), (log.Find("spike0") is not null, log.Find("spike499") is not null));
    }
}
