using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Findings;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>Dates findings, has the graphs confirm them, and gathers those of one event. Each is done once.</summary>
internal sealed class Candidates(Scan scan)
{
    private readonly Dictionary<Finding, Onset> _onsets = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(ISource, int Sign, int Run), ConfirmedFinding?> _confirmed = [];

    /// <summary>Null if the finding is too small to matter, or the graphs do not bear it out.</summary>
    public Candidate? Of(Finding finding) =>
        !finding.IsWithinDrift && Confirmed(finding, OnsetOf(finding).Run) is { } confirmed
            ? new(finding, OnsetOf(finding), confirmed)
            : null;

    /// <summary>All that show with the same onset as a candidate, also those that are too weak to alert.</summary>
    /// <param name="first">The candidate.</param>
    /// <param name="isFree">Whether a finding belongs to no other incident.</param>
    public Diagnosis Diagnose(Candidate first, Func<Candidate, bool> isFree)
    {
        var showing =
            from finding in scan.Strongest(first.Finding.IsSpike).TakeWhile(each => each.Surprise > 0)
            where !finding.IsMuted && !finding.IsWithinDrift && OnsetOf(finding).Fits(first.Onset.Run)
            let confirmed = Confirmed(finding, first.Onset.Run)
            where confirmed is not null
                && (ReferenceEquals(finding, first.Finding) || isFree(new(finding, first.Onset, confirmed)))
            select confirmed;
        return new(scan, [.. showing.DistinctBy(each => (each.Signal, each.Finding.Sign))]);
    }

    private Onset OnsetOf(Finding finding) => _onsets[finding] = _onsets.GetValueOrDefault(finding) ?? finding.Date(scan.Recent);

    private ConfirmedFinding? Confirmed(Finding finding, int run) =>
        _confirmed.TryGetValue((finding.Source, finding.Sign, run), out var known)
            ? known
            : _confirmed[(finding.Source, finding.Sign, run)] = ConfirmedFinding.Of(finding, run, scan);
}
