using MultiRdpg.Sampling;

namespace MultiRdpg.Streaming.Tests.Incidents;

/// <summary>Streams in which a person would know what to expect.</summary>
public sealed class StoryTests
{
    private static readonly DetectorOptions Options = Streams.Quick with { Dimension = 2 };

    [Fact]
    public void Observe_AnOutageLongAfterGrowth_PagesAndIsNoRecovery()
    {
        var calls = Office(130, t => t < 30 ? 0.02 : 0.06 + (0.001 * t)).During(120, 125, _ => []);

        var alerts = Alerts(calls).Where(alert => alert.OnsetSequence >= 119).ToArray();

        Assert.Equal(
            [(AlertKind.Change, Impact.Major), (AlertKind.Recovery, Impact.Major)],
            alerts.Select(each => (each.Kind, each.Impact)));
        Assert.Equal(alerts[0].Id, alerts[1].Resolves);
    }

    [Fact]
    public void Observe_ANetworkThatStaysDead_StaysOpenUntilItIsBack()
    {
        var results = Streams.Run(Office(345).During(40, 340, _ => []).Graphs(), Options);

        Assert.Equal([(41, AlertKind.Change), (341, AlertKind.Recovery)],
            results.Where(result => result.Alert is not null).Select(result => ((int)result.Sequence, result.Alert!.Kind)));
        Assert.All(results[41..341], result => Assert.Single(result.OpenIncidents));
    }

    [Fact]
    public void Observe_SevenFailuresAtOnce_AreAllOpen()
    {
        var calls = Enumerable.Range(0, 7)
            .Aggregate(Office(55), (all, k) => all.During(30 + (3 * k), 55, Services.Without($"p{k}")));

        var open = Streams.Run(calls.Graphs(), Options)[^1].OpenIncidents;

        Assert.All(Enumerable.Range(0, 7), k => Assert.Contains(
            open,
            each => each.Summary.StartsWith($"p{k} fell silent", StringComparison.Ordinal) && each.Impact == Impact.Major));
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(120, 1)]
    public void Observe_AnOfficeWithEmptyNights_AlertsOnlyWhenNobodyComesAndDoesNotRecoverAtNight(int closed, int expected)
    {
        var results = Streams.Run(
            Office(168, t => t % 24 is >= 9 and < 18 && t < closed ? 0.25 : 0).Graphs(), Options with { Period = 24 });

        Assert.Equal(expected, results.Count(result => result.Alert is not null));
        Assert.Equal(expected, results[^1].OpenIncidents.Count(each => each.Impact == Impact.Major));
    }

    [Fact]
    public void Observe_OneMassMail_NeitherAlertsNorHidesALaterFailure()
    {
        var calls = Office(60)
            .During(40, 41, all => all.Concat(Enumerable.Range(0, 5000).Select(k => new Call("p1", $"r{k}", 1))))
            .During(46, 60, Services.Without("p3"));

        var alert = Assert.Single(Alerts(calls));

        Assert.StartsWith("p3 fell silent", alert.Summary);
        Assert.Equal([Streams.At(40, Graph.FromEdges([])).Time], alert.Before!.LeftOut);
    }

    [Fact]
    public void Observe_OneHugeWeight_DoesNotHideALaterFall()
    {
        var calls = Office(70).During(40, 41, all => all.Append(new("p1", "p2", uint.MaxValue)))
            .During(60, 70, all => all.Select(call => call with { Weight = 0.1 }));

        var alert = Assert.Single(Alerts(calls, Options with { Weighted = true }));

        Assert.Equal((60, Impact.Major, "weight"), (alert.OnsetSequence, alert.Impact, alert.Signal));
    }

    [Fact]
    public void Observe_TheSameFailureAgainAndAgain_IsMajorWhateverTheBudget()
    {
        var calls = Enumerable.Range(0, 5)
            .Aggregate(Office(100), (all, k) => all.During(30 + (14 * k), 35 + (14 * k), Services.Without("p3")));

        var alerts = Alerts(calls, Options with { MajorEvery = Spacing.OfSnapshots(1_000_000) });

        Assert.Equal(5, alerts.Count(alert => alert is { Kind: AlertKind.Change, Impact: Impact.Major }));
    }

    [Theory]
    [InlineData(2, Impact.Major)]
    [InlineData(int.MaxValue, Impact.Minor)]
    public void Observe_ARise_IsMajorOnlyIfItIsRareEnough(int majorEvery, Impact impact) => Assert.Equal(
        impact,
        Assert.Single(
            Alerts(Office(50, t => t < 44 ? 0.25 : 0.4), Options with { MajorEvery = Spacing.OfSnapshots(majorEvery) })).Impact);

    [Fact]
    public void Observe_ARoutineInTheCalendar_RaisesNothingAndIsNoBaseline()
    {
        var first = Streams.At(0, Graph.FromEdges([])).Time;
        var calendar = EventCalendar.Parse(
            $"BEGIN:VCALENDAR\nVERSION:2.0\nBEGIN:VEVENT\nUID:1\nDTSTART;VALUE=DATE:{first.AddDays(20):yyyyMMdd}\nDURATION:P4D\n"
            + "RRULE:FREQ=DAILY;INTERVAL=20\nSUMMARY:Stocktaking\nEND:VEVENT\nEND:VCALENDAR\n");
        var calls = Office(72, t => t >= 20 && t % 20 < 4 ? 0.8 : 0.25).During(66, 72, Services.Without("p3"));

        var results = Streams.Run(calls.Graphs(), Options with { Calendar = calendar });

        var alert = Assert.Single(results, result => result.Alert is not null).Alert!;
        Assert.Equal(66, alert.OnsetSequence);
        Assert.Equal(Enumerable.Range(60, 4).Select(day => first.AddDays(day)), alert.Before!.LeftOut);
        Assert.Contains(results[41].Suppressed, each => each is { Reason: SuppressionReason.Calendar, Detail: "Stocktaking" });
        Assert.DoesNotContain(results[..66], result => result.Spike is not null);
    }

    [Fact]
    public void Observe_AMutedNodeAndAnother_AlertsOnlyForTheOtherAndSaysWhy()
    {
        var calls = Office(60).During(40, 60, Services.Without("p3")).During(50, 60, Services.Without("p4"));

        var results = Streams.Run(calls.Graphs(), Options with { Mute = ["degree=p3"] });

        Assert.StartsWith("p4 fell silent", Assert.Single(results, result => result.Alert is not null).Alert!.Summary);
        Assert.Contains(
            results[41].Suppressed, each => each is { Reason: SuppressionReason.Muted, Signal: "degree", Nodes: ["p3"] });
    }

    /// <summary>Thirty people, each two of whom are in touch with a chance that may depend on the snapshot.</summary>
    internal static Call[][] Office(int length, Func<int, double>? chance = null)
    {
        var random = SeededRandom.For(0, "office");
        return [.. Enumerable.Range(0, length).Select(t => (
            from i in Enumerable.Range(0, 30)
            from j in Enumerable.Range(0, i)
            where random.NextDouble() < (chance?.Invoke(t) ?? 0.4)
            select new Call($"p{i}", $"p{j}", 1)).ToArray())];
    }

    private static Alert[] Alerts(Call[][] calls, DetectorOptions? options = null) =>
        [.. Streams.Alerts(calls.Graphs(), options ?? Options).Select(result => result.Alert!)];
}
