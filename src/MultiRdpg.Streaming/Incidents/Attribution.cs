using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>A finding that is rare enough to alert, with its onset.</summary>
/// <param name="Finding">The finding.</param>
/// <param name="Onset">When it began.</param>
/// <param name="Confirmed">What the graphs show of it.</param>
internal sealed record Candidate(Finding Finding, Onset Onset, ConfirmedFinding Confirmed)
{
    public string SignalName => Confirmed.Signal.Name;

    public SourceFamily Family => Confirmed.Family;
}

/// <summary>Decides which findings belong to an incident that is already known, so that one event is one alert.</summary>
/// <param name="recent">The snapshots.</param>
/// <param name="isWaning">Whether an incident's units are on their way back.</param>
internal sealed class Attribution(Recent recent, Func<Incident, bool> isWaning)
{
    public bool Explains(Incident incident, Candidate candidate)
    {
        var (finding, onset) = (candidate.Finding, recent.Step - candidate.Onset.Run + 1);
        bool BeginsAt(long step) => candidate.Onset.Fits(recent.Step - step + 1);
        var (isOpen, covers) = (incident.State == IncidentState.Open, Covers(incident, finding, candidate.SignalName));
        var isItsEnd = incident.End is { } end && BeginsAt(end) && incident.Course?.Sign != finding.Sign;
        if (candidate.Confirmed.Account.IsPlainFailure)
        {
            // A plain failure must page, so only an incident that has paged for it, or that it ends, can stand for it.
            return (covers && isItsEnd) || (isOpen && incident.Alert?.Impact != Impact.Minor && incident.Course is not null
                && onset <= incident.Onset + (covers ? Tuning.ShortestBaseline : 1) && IsRelated(incident, candidate)
                && (candidate.Family != SourceFamily.Network || (covers && incident.Course.Sign < 0)));
        }

        if (incident.Course is null && incident.State != IncidentState.Recovered)
        {
            // Nodes that are no longer ignored appear.
            return BeginsAt(incident.Onset) && finding.Sign > 0;
        }

        // Once its participants start afresh, no finding about them can be dated before their shortest baseline ends.
        var isReturn = incident.Course?.Signal == candidate.SignalName && incident.Course.Sign != finding.Sign;
        var isOfMembers = finding.Units[0] is { IsOfNodes: true } worst
            && worst.Nodes.All(node => TakesPart(incident, recent.Partition.Labels[node]));
        var goesOn = (covers || isOfMembers) && incident.End is null && !isReturn
            && onset <= incident.Onset + Tuning.ShortestBaseline;

        // A permutation test cannot tell two changes apart until the first has been found.
        // The model follows a change a little late.
        var slack = candidate.Family == SourceFamily.Network ? 0 : Tuning.ShortestBaseline;
        var containsIt = finding.Source.Family == SourceFamily.PermutationTests
            && onset <= (incident.End + 1 ?? incident.Found) + slack;
        var isAtItsEnd = incident.End is { } over && (BeginsAt(over)
            || (candidate.Family == SourceFamily.Communities && onset <= over + Tuning.ShortestBaseline && onset > over));
        var isAtItsOnset = BeginsAt(incident.Onset)
            || (onset < incident.Onset && (covers || onset >= incident.Onset - Tuning.ShortestBaseline));
        return goesOn || containsIt || ((isAtItsOnset || isAtItsEnd) && IsRelated(incident, candidate))
            || (isOpen && covers && incident.Course?.Sign != finding.Sign && isWaning(incident))
            || IsDoneByActors(incident, candidate.Confirmed);
    }

    /// <summary>Whether the finding's worst unit is among the incident's participants.</summary>
    public bool Covers(Incident incident, Finding finding, string signal) => finding.Units[0] switch
    {
        { IsOfNodes: true } unit => unit.Nodes.All(node => incident.Participants.HasNode(recent.Window.Ids[node])),
        { IsOfCommunities: true } unit =>
            unit.Communities.Any(each => incident.Participants.Communities.Contains(recent.Partition.Ids[each])),
        _ => incident.Participants.Network.Contains(signal),
    };

    /// <summary>
    /// Whether most of the edges that changed are those of an open incident's actors, as when bots change targets.
    /// </summary>
    public bool IsDoneByActors(Incident incident, ConfirmedFinding confirmed) =>
        incident is { State: IncidentState.Open, Actors.Length: > 0 }
        && !confirmed.Account.Nodes.Take(1).Any(node =>
            !incident.NeverNormal && incident.Actors.Contains(recent.Window.Ids[node]))
        && (confirmed.Finding.Sign > 0 || incident.NeverNormal) && LiesAt(incident.Actors, confirmed);

    /// <summary>
    /// Two things may begin together. They are one if either is of the whole network, if the same signal shows both in nodes, or
    /// if their nodes, communities or edges meet.
    /// </summary>
    private bool IsRelated(Incident incident, Candidate candidate)
    {
        var (of, partition, account) = (incident.Participants, recent.Partition, candidate.Confirmed.Account);
        return candidate.Finding.Units[0].Kind == UnitKind.Network || of.Everyone
            || (of.Network.Length > 0 && incident.Course?.Units is null or [] or [{ Kind: UnitKind.Network }])
            || (candidate.Family == SourceFamily.Nodes && incident.Shown.Contains(candidate.SignalName))
            || candidate.Finding.Units[0].Nodes.Any(node =>
                of.HasNode(recent.Window.Ids[node]) || TakesPart(incident, partition.Labels[node]))
            || account.Communities.Select(each => each.Place).Concat(candidate.Finding.Units[0].Communities)
                .Any(community => TakesPart(incident, community))
            || LiesAt(of.Nodes, candidate.Confirmed);
    }

    private bool TakesPart(Incident incident, int community) =>
        community != Partition.None && incident.Participants.Communities.Contains(recent.Partition.Ids[community]);

    private bool LiesAt(string[] ids, ConfirmedFinding confirmed) =>
        confirmed.Account.Involvement?.LiesMostlyAt(ids.Select(recent.Window.PlaceOf).Where(place => place >= 0)) == true;
}
