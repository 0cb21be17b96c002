using static MultiRdpg.Streaming.Tests.Services;

namespace MultiRdpg.Streaming.Tests.Incidents;

public sealed class TriageTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(70)]
    public void Observe_AServiceComesBack_IsARecoveryThatNamesItsAlert(int outage)
    {
        var results =
            Streams.Run(Calls(Onset + outage + 20).During(Onset, Onset + outage, Without("redis")).Graphs(), Everything);

        var alerts = results.Select(result => result.Alert).OfType<Alert>().ToArray();
        Assert.Equal([(AlertKind.Change, Onset), (AlertKind.Recovery, Onset + outage)],
            alerts.Select(alert => (alert.Kind, (int)alert.OnsetSequence)));
        Assert.Equal(alerts[0].Id, alerts[1].Resolves);
        Assert.StartsWith($"redis is back to normal after {outage} days.", alerts[1].Summary);

        // It is open until it recovers, or has lasted for a window.
        Assert.Equal(
            Enumerable.Range(Onset + 1, Math.Min(outage, 31)),
            results.Where(result => result.OpenIncidents is [var open] && open.Id == alerts[0].Id)
                .Select(result => (int)result.Sequence));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void Observe_AnOutageSoonAfterAnotherIncident_IsASecondAlertWithoutAPause(int gap)
    {
        var results = Streams.Run(Calls().FromOnset(Without("redis")).During(Onset + gap, 1000, _ => []).Graphs());

        Assert.Equal([Onset + 1, Onset + gap + 1],
            results.Where(result => result.Alert is not null).Select(result => (int)result.Sequence));
        Assert.EndsWith("the network fell silent.", results[Onset + gap + 1].Alert!.Summary);
        Assert.DoesNotContain(results[8..], result => result.Status == StreamStatus.Warming);
    }

    [Fact]
    public void Observe_TwoServicesDieThreeApart_AreTwoIncidents()
    {
        var alerts = Streams.Alerts(Calls().FromOnset(Without("redis")).During(Onset + 3, 1000, Without("s17")).Graphs());

        Assert.Equal([(Onset, "redis"), (Onset + 3, "s17")],
            alerts.Select(each => ((int)each.Alert!.OnsetSequence, each.Alert.TopNodes[0].Id)));
    }

    [Fact]
    public void Observe_AFaultWhileARecoveryIsDue_IsReportedBeforeIt()
    {
        // Three services come back at once, and each snapshot has room for one recovery.
        const int Back = Onset + 12;
        var calls = Calls(Onset + 24).During(Onset, Back, Without("redis")).During(Onset + 4, Back, Without("s17"))
            .During(Onset + 8, Back, Without("s9")).During(Back + 2, 1000, Without("s22"));

        var alerts = Streams.Alerts(calls.Graphs()).Where(each => each.Sequence > Back).ToArray();

        Assert.Equal(
            [(1, AlertKind.Recovery), (2, AlertKind.Recovery), (3, AlertKind.Change), (4, AlertKind.Recovery)],
            alerts.Select(each => ((int)each.Sequence - Back, each.Alert!.Kind)));
        Assert.Equal("s22", alerts[2].Alert!.TopNodes[0].Id);
    }

    [Fact]
    public void Observe_TheSameFaultAgainAndAgain_IsReportedEachTime()
    {
        int[] onsets = [40, 50, 60, 70, 80, 90];
        var calls = onsets.Aggregate(
            Calls(100), (all, onset) =>
                all.During(onset, onset + 3, Into("redis", call => call with { Weight = 10 * call.Weight })));

        var alerts = Streams.Alerts(calls.Graphs(), Everything).Select(result => result.Alert!);

        Assert.Equal(
            onsets.SelectMany(onset => new[] { (AlertKind.Change, onset), (AlertKind.Recovery, onset + 3) }),
            alerts.Select(alert => (alert.Kind, (int)alert.OnsetSequence)));
    }

    [Fact]
    public void Observe_AScanInOneSnapshot_IsASpikeAndNoAlert()
    {
        var calls = Calls()
            .During(Onset, Onset + 1, all => all.Concat(Enumerable.Range(0, 30).Select(k => new Call("s29", $"s{k}", 1))));

        var results = Streams.Run(calls.Graphs());

        var odd = Assert.Single(results, result => result.Spike is not null);
        Assert.Equal((Onset, StreamStatus.Stable, AlertKind.Spike), (odd.Sequence, odd.Status, odd.Spike!.Kind));
        Assert.Equal("s29", odd.Spike.TopNodes[0].Id);
        Assert.DoesNotContain(results, result => result.Alert is not null);
    }

    [Fact]
    public void Observe_AServiceDiesInAYoungStream_IsFound() => Assert.Equal(
        "s12", Streams.OneAlert(Calls(24).During(10, 24, Without("s12")).Graphs(), onset: 10, within: 3).TopNodes[0].Id);

    [Fact]
    public void Evidence_AServiceDies_HasItsPartnersAndTheirUsualRange()
    {
        var evidence = Streams.OneAlert(Calls().FromOnset(Without("redis")).Graphs(), Onset, within: 2).Evidence!;

        var series = evidence.Series[0];
        Assert.Equal(("redis", "partners", 5, 5), (series.Node, series.Measure, series.Low, series.High));
        Assert.Equal([.. Enumerable.Repeat(5.0, 30), 0, 0], series.Values);
        Assert.All(evidence.Series, each => Assert.Equal(evidence.Times.Count, each.Values.Count));
        Assert.Equal(5, evidence.Neighbourhood.Count(edge => edge is { Target: "redis", After: 0 }));
    }
}
