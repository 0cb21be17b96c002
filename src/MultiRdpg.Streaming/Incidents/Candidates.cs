using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Permutations;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>Dates findings, has the graphs confirm them, and gathers those of one event. Each is done once.</summary>
internal sealed class Candidates(Scan scan)
{
    private readonly Dictionary<Finding, Onset> _onsets = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(ISource, int Sign, int Run), ConfirmedFinding?> _confirmed = [];

    /// <summary>Null if the finding is too small to matter, or the graphs do not bear it out.</summary>
    public Candidate? Of(Finding finding)
    {
        var confirmed = Confirmed(finding, OnsetOf(finding).Run);
        return confirmed is not null || (finding.Source is ShapeTest && finding.Effect() >= scan.Recent.Options.MinEffect)
            ? new(finding, OnsetOf(finding), confirmed)
            : null;
    }

    /// <summary>
    /// All that show with the same onset as a candidate, also more weakly. For the test of the model, any signal that can tell
    /// what changed will do, however weakly it shows. Null if none can.
    /// </summary>
    /// <param name="first">The candidate.</param>
    /// <param name="isFree">Whether a finding belongs to no other incident.</param>
    public Diagnosis? Diagnose(Candidate first, Func<Candidate, bool> isFree)
    {
        IEnumerable<ConfirmedFinding> Showing(double least, bool anyOnset) =>
            from finding in scan.Strongest(first.Finding.IsSpike).TakeWhile(each => each.Surprise >= least)
            where !finding.IsMuted && (anyOnset || OnsetOf(finding).Fits(first.Onset.Run))
            let confirmed = Confirmed(finding, first.Onset.Run)
            where confirmed is not null && (ReferenceEquals(finding, first.Finding) || isFree(new(finding, first.Onset, confirmed)))
            select confirmed;

        ConfirmedFinding[] showing = [.. Showing(least: 0, anyOnset: false).DistinctBy(each => (each.Signal, each.Finding.Sign))];
        showing = showing.Length > 0 ? showing : [.. Showing(double.MinValue, anyOnset: true).Take(Tuning.SharedPartners)];
        return showing.Length > 0 ? new(scan, showing) : null;
    }

    private Onset OnsetOf(Finding finding) => _onsets[finding] = _onsets.GetValueOrDefault(finding) ?? finding.Date(scan.Recent);

    private ConfirmedFinding? Confirmed(Finding finding, int run) =>
        _confirmed.TryGetValue((finding.Source, finding.Sign, run), out var known)
            ? known
            : _confirmed[(finding.Source, finding.Sign, run)] = ConfirmedFinding.Of(finding, run, scan);
}
