using MultiRdpg.Sampling;
using static MultiRdpg.Streaming.Tests.Teams;

namespace MultiRdpg.Streaming.Tests.Communities;

public sealed class CommunityAlertTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Observe_OneTeamRaidsAnother_IsOneAlertWithTheSenderFirst(bool given)
    {
        var alert = OneAlert(Raid, given);

        Assert.Equal("flow-rose", alert.Event);
        Assert.Equal(["sales", "legal"], Homes(alert));
        Assert.Matches(
            given
                ? @"^sales wrote to legal: 4\d contacts a day, against \d"
                : @"^sales-\d+'s community \(40 members\) wrote to legal-",
            alert.Summary);
        Assert.All(
            alert.Subjects.Take(20),
            each => Assert.Equal(TeamOf(each.Id) == "sales" ? SubjectRole.Source : SubjectRole.Target, each.Role));
        Assert.True(alert.Evidence!.Flows!.After[0][1] > 5 * alert.Evidence.Flows.Before[0][1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Observe_TwoTeamsMix_IsAMerger(bool given)
    {
        var alert = OneAlert(Merge, given);

        Assert.Equal("merge", alert.Event);
        Assert.Equal(["legal", "sales"], Homes(alert).Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Observe_ATeamPartsIntoHalvesThatNobodyKnewOf_IsASplitThatNamesBoth(bool given)
    {
        var alert = OneAlert(Split, given, within: 6);

        Assert.Equal("split", alert.Event);
        Assert.Equal(["design", "design"], Homes(alert));
        Assert.Equal([0, 1], alert.Communities.Select(part => Assert.Single(part.Members.Select(Side).Distinct())).Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Observe_ATeamFallsQuiet_IsToldAsItsOwnAndNotAsItsMembers(bool given)
    {
        var alert = OneAlert(Dark, given);

        Assert.Equal("activity-fell", alert.Event);
        Assert.Equal(["support"], Homes(alert));
    }

    [Fact]
    public void Observe_TheWeightsInOneTeamRise_IsToldAsItsOwn()
    {
        var calls = Chat(change: (all, _) => all.Select(call =>
            TeamOf(call.Source) == "legal" && TeamOf(call.Target) == "legal" ? call with { Weight = 3 } : call));

        var alert = Streams.OneAlert(calls.Graphs(), Onset, 2, Given with { Weighted = true });

        Assert.Equal("weight-rose", alert.Event);
        Assert.StartsWith("The weight within legal rose", alert.Summary);
    }

    [Fact]
    public void Observe_ARaidEnds_IsARecoveryOfBothTeams()
    {
        var alerts = Streams.Alerts(Chat(Onset + 14, Raid, end: Onset + 6).Graphs(), Given)
            .Select(result => result.Alert!).ToArray();

        Assert.Equal([AlertKind.Change, AlertKind.Recovery], alerts.Select(alert => alert.Kind));
        Assert.StartsWith("sales and legal are back to normal after 6 days.", alerts[1].Summary);
    }

    [Fact]
    public void Observe_APileOn_NamesTheVictimAsTheTargetAndAllWhoJoined()
    {
        var alert = OneAlert(
            (calls, _) => calls.Concat(Enumerable.Range(0, Size).Select(k => new Call($"sales-{k}", "legal-30", 1))), true);

        Assert.StartsWith("legal-30 was contacted by", alert.Summary);
        Assert.Equal(new("legal-30", SubjectRole.Target), alert.Subjects[0]);
        Assert.Equal(Size, alert.Subjects.Count(each => each.Role == SubjectRole.Source && TeamOf(each.Id) == "sales"));
    }

    [Fact]
    public void Observe_NewAccountsThatKeepChangingTargets_AreOneIncidentForAsLongAsTheyGoOn()
    {
        const int End = Onset + 40;

        var results = Streams.Run(Chat(End + 4, Bots, End).Graphs(), Learnt);

        var alerts = results.Select(result => result.Alert).OfType<Alert>().ToArray();
        Assert.Equal(
            [(AlertKind.Change, Onset), (AlertKind.Recovery, End)],
            alerts.Select(each => (each.Kind, (int)each.OnsetSequence)));
        Assert.Equal("coordination", alerts[0].Signal);
        Assert.Equal(30, alerts[0].Subjects.Count(each => TeamOf(each.Id) == "bot" && each.Role == SubjectRole.Source));
        Assert.Single(results[End - 1].OpenIncidents);
    }

    private static Alert OneAlert(Func<IEnumerable<Call>, SeededRandom, IEnumerable<Call>> change, bool given, int within = 3) =>
        Streams.OneAlert(Chat(change: change).Graphs(), Onset, within, given ? Given : Learnt);

    private static IEnumerable<string> Homes(Alert alert) =>
        alert.Communities.Select(community => Assert.Single(community.Members.Take(10).Select(TeamOf).Distinct()));
}
