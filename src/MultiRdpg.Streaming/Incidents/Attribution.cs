using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Findings;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>A finding that is rare enough to alert, with its onset.</summary>
/// <param name="Finding">The finding.</param>
/// <param name="Onset">When it began.</param>
/// <param name="Confirmed">Null for the test of the model, which has no account of its own.</param>
internal sealed record Candidate(Finding Finding, Onset Onset, ConfirmedFinding? Confirmed)
{
    public string SignalName => (Confirmed?.Signal ?? Finding.Source).Name;

    public SourceFamily Family => Confirmed?.Family ?? SourceFamily.PermutationTests;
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
        if (candidate.Confirmed?.Account.IsPlainFailure == true)
        {
            // A plain failure must page, so only an incident that has paged for it, or that it ends, can stand for it.
            return (covers && isItsEnd) || (isOpen && incident.Alert?.Impact != Impact.Minor && incident.Course is not null
                && onset <= incident.Onset + (covers ? Tuning.ShortestBaseline : 1) && IsRelated(incident, candidate)
                && (candidate.Family != SourceFamily.Network || (covers && incident.Course.Sign < 0)));
        }

        if (incident.Course is null && incident.State != IncidentState.Recovered)
        {
            // Nodes that are no longer ignored appear.
            return BeginsAt(incident.Onset) && (finding.Sign > 0 || candidate.Confirmed is null);
        }

        // Once its participants start afresh, no finding about them can be dated before their shortest baseline ends.
        var goesOn = covers && incident.End is null && incident.Course?.Sign == finding.Sign
            && onset <= incident.Onset + Tuning.ShortestBaseline;

        // A permutation test cannot tell two changes apart until the first has been found.
        var containsIt = finding.Source.Family == SourceFamily.PermutationTests
            ? onset <= (incident.End + 1 ?? incident.Found)
            : onset <= incident.Onset && (covers || candidate.Family != SourceFamily.Nodes);
        return goesOn || containsIt
            || (IsRelated(incident, candidate) && (BeginsAt(incident.Onset) || (incident.End is { } over && BeginsAt(over))))
            || (isOpen && covers && incident.Course?.Sign != finding.Sign && isWaning(incident))
            || IsDoneByActors(incident, candidate.Confirmed);
    }

    /// <summary>Whether the finding's worst unit is among the incident's participants.</summary>
    public bool Covers(Incident incident, Finding finding, string signal) => finding.Units[0] switch
    {
        { IsOfNodes: true } unit => unit.Nodes.All(node => incident.Participants.HasNode(recent.Window.Ids[node])),
        { IsOfCommunities: true } unit => unit.Communities.Any(each => incident.Participants.Communities.Contains(recent.Partition.Ids[each])),
        _ => incident.Participants.Network.Contains(signal),
    };

    /// <summary>Whether most of the edges that changed are those of an open incident's actors, as when bots change targets.</summary>
    public bool IsDoneByActors(Incident incident, ConfirmedFinding? confirmed) =>
        incident is { State: IncidentState.Open, Actors.Length: > 0 } && confirmed is not null
        && !confirmed.Account.Nodes.Take(1).Any(node => !incident.NeverNormal && incident.Actors.Contains(recent.Window.Ids[node]))
        && (confirmed.Finding.Sign > 0 || incident.NeverNormal) && LiesAt(incident.Actors, confirmed);

    /// <summary>Two things may begin together. Other nodes in another signal are another incident, unless their edges meet.</summary>
    private bool IsRelated(Incident incident, Candidate candidate)
    {
        var of = incident.Participants;
        return candidate is not { Family: SourceFamily.Nodes, Confirmed: { } confirmed } || of.Network.Length > 0
            || incident.Shown.Contains(candidate.SignalName) || LiesAt(of.Nodes, confirmed)
            || candidate.Finding.Units[0].Nodes.Any(node => of.HasNode(recent.Window.Ids[node])
                || (recent.Partition.Labels[node] is >= 0 and var label && of.Communities.Contains(recent.Partition.Ids[label])));
    }

    private bool LiesAt(string[] ids, ConfirmedFinding confirmed) =>
        confirmed.Account.Involvement?.LiesMostlyAt(ids.Select(recent.Window.PlaceOf).Where(place => place >= 0)) == true;
}
