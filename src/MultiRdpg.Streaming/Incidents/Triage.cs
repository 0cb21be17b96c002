using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Signals;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>
/// Turns one snapshot's findings into incidents. Each finding that is rare enough joins a known incident, or opens a new one, or
/// is suppressed for a stated reason. A snapshot has one alert at most: a change goes before a recovery, which can wait.
/// </summary>
internal sealed class Triage
{
    // Of a finding, so many nodes are listed when it is suppressed, and remembered to tell whether it recurs.
    private const int NodesNoted = 3;
    private const int MostSuppressed = 8;

    private readonly Scan _scan;
    private readonly Recent _recent;
    private readonly bool _warming;
    private readonly Candidates _candidates;
    private readonly Returns _returns;
    private readonly Attribution _attribution;
    private readonly List<Incident> _incidents;
    private readonly List<SuppressedFinding> _suppressed = [];

    /// <param name="scan">What the sources show.</param>
    /// <param name="log">What was known before this snapshot.</param>
    /// <param name="warming">While the stream warms up, incidents are noted but raise no alert.</param>
    public Triage(Scan scan, IncidentLog log, bool warming)
    {
        (_scan, _recent, _warming, Log, Calibration) = (scan, scan.Recent, warming, log, scan.Calibration);
        _candidates = new(scan);
        var changes = Reaching(spikes: false);
        _returns = new(scan, changes);
        _attribution = new(_recent, _returns.IsWaning);
        var normalAfter = Math.Max(_recent.Options.Window, Recent.Longest);
        _incidents = [.. log.Incidents.Select(incident => incident.After(_returns.Observe(incident), _recent.Step, normalAfter))];

        Alert = Change(changes) ?? Recovery(log.Incidents);
        Spike = FindSpike();
        for (var i = 0; i < log.Incidents.Length; i++)
        {
            // A recovery that had no turn is found again with the next snapshot.
            var (was, now) = (log.Incidents[i], _incidents[i]);
            var waits = now is { State: IncidentState.Recovered, Alert: { } alert } && alert.Id != Alert?.Resolves;
            _incidents[i] = waits ? now with { State = was.State, End = was.End } : now;
        }

        Log = (Log with { Incidents = [.. _incidents] }).Trimmed(_recent.Step, _recent.History.Count, _recent.Options.Period);
    }

    public Alert? Alert { get; }

    public Alert? Spike { get; }

    public IReadOnlyList<SuppressedFinding> Suppressed => [.. _suppressed.Take(MostSuppressed)];

    public IncidentLog Log { get; private set; }

    /// <summary>The scan's, with what this snapshot's alert teaches it.</summary>
    public Calibration Calibration { get; private set; }

    /// <summary>For a snapshot that the calendar expects: all that would have alerted, or been a spike.</summary>
    public static SuppressedFinding[] Expected(Scan scan, string title) =>
    [
        .. scan.Findings.Where(scan.Reaches).DistinctBy(finding => finding.Source).Take(MostSuppressed)
            .Select(finding => Noted(scan, finding, SuppressionReason.Calendar, title)),
    ];

    private static SuppressedFinding Noted(Scan scan, Finding finding, SuppressionReason reason, string? detail) => new(
        finding.Source.Name, AlertHistory.Score(scan.SnapshotsBetween(finding.Surprise)), reason,
        [.. finding.Units.SelectMany(unit => unit.Nodes).Distinct().Take(NodesNoted)
            .Select(node => scan.Recent.Window.Ids[node])])
    {
        Detail = detail,
    };

    private void Suppress(Finding finding, SuppressionReason reason, string? detail = null)
    {
        if (!_suppressed.Exists(each => each.Signal == finding.Source.Name && each.Reason == reason))
        {
            _suppressed.Add(Noted(_scan, finding, reason, detail));
        }
    }

    /// <summary>The findings that are rare enough, are not muted, and that the graphs confirm.</summary>
    private Candidate[] Reaching(bool spikes)
    {
        List<Candidate> reaching = [];
        foreach (var finding in _scan.Strongest(spikes).Where(_scan.Reaches))
        {
            if (!finding.IsMuted && _candidates.Of(finding) is { } candidate)
            {
                reaching.Add(candidate);
            }
            else
            {
                Suppress(finding, finding.IsMuted ? SuppressionReason.Muted : SuppressionReason.TooSmall);
            }
        }

        return [.. reaching];
    }

    private Alert? Change(Candidate[] candidates)
    {
        Alert? alert = null;
        Candidate[] news = [.. candidates.Where(candidate => !Join(candidate))];
        foreach (var candidate in news)
        {
            if (Join(candidate))
            {
                continue;
            }

            if (alert is not null)
            {
                Suppress(candidate.Finding, SuppressionReason.Waiting);
            }
            else
            {
                var diagnosis = _candidates.Diagnose(
                    candidate, other => !_incidents.Exists(each => _attribution.Explains(each, other)));
                alert = Open(candidate, diagnosis);
            }
        }

        return alert;
    }

    /// <summary>Adds a finding to the newest incident that explains it, if any does.</summary>
    private bool Join(Candidate candidate)
    {
        var index = _incidents.FindLastIndex(incident => _attribution.Explains(incident, candidate));
        if (index < 0)
        {
            return false;
        }

        var known = _incidents[index];
        _incidents[index] = known with
        {
            Participants = Diagnosis.With(known.Participants, [candidate.Confirmed]),
            Shown = [.. known.Shown.Union([candidate.SignalName])],
        };

        // The findings that an alert has just been made of are not suppressed.
        if (known.Found < _recent.Step)
        {
            Suppress(candidate.Finding, SuppressionReason.KnownIncident, known.Alert?.Id);
        }

        return true;
    }

    private Alert? Open(Candidate candidate, Diagnosis diagnosis)
    {
        var (lead, surprise) = (diagnosis.Lead, Math.Max(candidate.Finding.Surprise, diagnosis.Showing[0].Finding.Surprise));
        var alert = IsNews(candidate.Finding, lead)
            ? Ranked(Explanation.Of(diagnosis, AlertKind.Change), diagnosis, surprise)
            : null;
        if (alert is not null)
        {
            Calibration = diagnosis.IsPlainFailure
                ? Calibration
                : Calibration with { Alerts = Calibration.Alerts.With(_recent.Step, surprise) };
        }

        var participants = Diagnosis.With(Participants.None, diagnosis.Showing);
        _incidents.Add(new()
        {
            Onset = _recent.Step - lead.Change.Run + 1,
            Found = _recent.Step,
            Alert = alert is null ? null : new(alert.Id, alert.OnsetTime, alert.Impact, alert.Summary),
            Score = alert?.Score,
            Course = Course.Of(lead),
            Participants = participants,
            Actors = lead.Finding.Sign > 0 ? Array.ConvertAll(lead.Account.Nodes, lead.Change.Id) : [],
            Shown = [.. diagnosis.Showing.Select(each => each.Signal.Name).Distinct()],
            NeverNormal = lead.Signal is CoordinationSignal,
        });

        // What was usual says nothing of a network in which most nodes start afresh.
        if (lead.Family == SourceFamily.Network && 2 * participants.Nodes.Length > _recent.Active.Count)
        {
            Calibration = Calibration.Without(
                source => AllSignals.List.Any(each => each.Name == source && each is not NetworkSignal));
        }

        return alert;
    }

    /// <summary>A plain failure is always major, and a burst that is over never is. Otherwise its rarity decides.</summary>
    private Alert Ranked(Alert alert, Diagnosis diagnosis, double surprise)
    {
        var between = _scan.SnapshotsBetween(surprise);
        var upTo = alert.Kind == AlertKind.Spike ? 0
            : diagnosis.IsPlainFailure ? double.PositiveInfinity
            : diagnosis.Lead.Outliers.HasFaded ? 0
            : between;
        return alert with
        {
            Score = AlertHistory.Score(between),
            MajorUpTo = upTo,
            Impact = upTo >= _recent.Options.SnapshotsBetweenMajors(_recent.History.Interval) ? Impact.Major : Impact.Minor,
        };
    }

    /// <summary>The newest of the incidents that have just recovered, if it had an alert.</summary>
    private Alert? Recovery(Incident[] before) => _incidents.Take(before.Length).Reverse()
        .Select(each => each is { State: IncidentState.Recovered, Alert: { } alert, Course: { } course }
            ? _returns.Recovery(each, alert, course)
            : null)
        .FirstOrDefault(alert => alert is not null);

    /// <summary>One odd snapshot, unless its subject is already known to be odd.</summary>
    private Alert? FindSpike()
    {
        var known = _incidents.FindAll(incident => incident.State == IncidentState.Open || incident.End >= _recent.Step - 1);
        Incident? Explaining(Candidate candidate) => known.FindLast(incident => incident.Found == _recent.Step
            || (incident is { Course: null, End: null } && candidate.Finding.Sign > 0
                && _recent.Step <= incident.Onset + Tuning.ShortestBaseline)
            || _attribution.Covers(incident, candidate.Finding, candidate.SignalName)
            || _attribution.IsDoneByActors(incident, candidate.Confirmed));
        var candidates = Reaching(spikes: true).ToLookup(Explaining);
        foreach (var group in candidates.Where(group => group.Key?.Found < _recent.Step))
        {
            Suppress(group.First().Finding, SuppressionReason.KnownIncident, group.Key?.Alert?.Id);
        }

        if (candidates[null].FirstOrDefault() is not { } first)
        {
            return null;
        }

        var diagnosis = _candidates.Diagnose(first, other => Explaining(other) is null);
        var goesOn = Log.Occurrences.Any(each => each.Onset == _recent.Step - 1 && Occurring(diagnosis.Lead).Contains(each.Id));
        return IsNews(first.Finding, diagnosis.Lead) && !goesOn
            ? Ranked(Explanation.Of(diagnosis, AlertKind.Spike), diagnosis, first.Finding.Surprise)
            : null;
    }

    /// <summary>
    /// Whether it is neither the warm-up nor a part of the cycle. Either way it is remembered, to tell if it recurs.
    /// </summary>
    private bool IsNews(Finding finding, ConfirmedFinding lead)
    {
        var (ids, run) = (Occurring(lead), lead.Change.Run);
        SuppressionReason? reason = _warming ? SuppressionReason.Warming
            : Log.IsRecurring(ids, run, _recent.Step, _recent.Cycle)
                && !(lead.Family == SourceFamily.Network && lead.Account.IsPlainFailure)
                ? SuppressionReason.Cycle
            : null;
        Log = Log.RecordOccurrence(ids, _recent.Step - run + 1);
        if (reason is { } why)
        {
            Suppress(finding, why);
        }

        return reason is null;
    }

    private string[] Occurring(ConfirmedFinding lead) =>
    [
        .. lead.Account.Nodes.Take(NodesNoted).Select(lead.Change.Id)
            .Concat(lead.Account.Communities.Select(each => _recent.Partition.Ids[each.Place])).DefaultIfEmpty(""),
    ];
}
