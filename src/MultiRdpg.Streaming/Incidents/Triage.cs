using MultiRdpg.Fitting;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Scanning;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>
/// Turns one snapshot's findings into incidents. Findings with the same onset are one incident, and only its subjects start
/// afresh. It is over when they are back where they were.
/// </summary>
/// <param name="recent">The snapshots.</param>
/// <param name="scan">What the signals show.</param>
/// <param name="shift">What the permutation test shows.</param>
/// <param name="model">The part of the fit that is not noise.</param>
/// <param name="sequence">The newest snapshot's.</param>
/// <param name="log">What was known before it.</param>
/// <param name="warming">While the stream warms up, incidents are noted but raise no alert.</param>
internal sealed class Triage(Recent recent, Scan scan, Shift shift, Solution model, long sequence, IncidentLog log, bool warming)
{
    // Of a finding, so many nodes are remembered to tell whether it recurs.
    private const int NodesSighted = 3;
    private const int OtherOnsetsKept = 3;
    private const int AbruptRun = 3;

    private readonly Attribution _attribution = new(recent, scan, sequence);
    private readonly Dictionary<int, Diagnosis> _diagnoses = [];

    public IncidentLog Log { get; private set; } = log;

    /// <summary>The scan's, without what an incident should not teach it.</summary>
    public Calibration Calibration { get; private set; } = scan.Calibration;

    /// <summary>
    /// A recovery goes first, because a return looks like a change. Only a change that began after the return goes before it.
    /// Whatever has to wait is still there at the next snapshot.
    /// </summary>
    public Alert? FindAlert()
    {
        Finding[] lasting = [.. Reaching(finding => finding.Run > 1)];
        var dated = lasting.Select(finding => DatedFinding.Of(finding, recent));
        if (recent.Options.Reaches(shift.PValue) && shift.Effect >= recent.Options.MinEffect && shift.Effect > 0)
        {
            dated = dated.Append(new(null, shift.Run, [shift.Run]));
        }

        if (FindReturn(lasting) is not var (index, back))
        {
            return dated.Select(each => JoinOrOpen(each, scan)).FirstOrDefault(alert => alert is not null);
        }

        // The returning subjects stand out too, and have no part in the newer change.
        bool IsOther(Finding? finding) => finding is null || !_attribution.Covers(Log.Incidents[index], finding);
        var others = scan with { Findings = Array.FindAll(scan.Findings, IsOther) };
        return dated.Where(each => IsOther(each.Finding) && each.PlausibleRuns.Append(each.Run + 1).Max() < back)
            .Select(each => JoinOrOpen(each, others)).FirstOrDefault(alert => alert is not null)
            ?? End(Log.Incidents[index], back);
    }

    /// <summary>One odd snapshot, unless its subject is already known to be odd.</summary>
    public Alert? FindSpike()
    {
        var known = Log.Incidents.Where(incident => incident.IsOpen(sequence, recent.Options) || incident.End >= sequence - 1);
        if (Reaching(finding => finding.Run == 1).All(finding => known.Any(incident => _attribution.Covers(incident, finding))))
        {
            return null;
        }

        var diagnosis = new Diagnosis(recent, scan, shift: null, model, run: 1);
        var subjects = Sighted(diagnosis);
        var goesOn = Log.Sightings.Any(sighting => sighting.Onset == sequence - 1 && subjects.Contains(sighting.Node));
        return Sight(diagnosis) && !goesOn && diagnosis.Lead is not null
            ? Explanation.Of(diagnosis, sequence, AlertKind.Spike)
            : null;
    }

    private static string[] Sighted(Diagnosis diagnosis) =>
        diagnosis.IsLocal ? [.. diagnosis.Nodes.Take(NodesSighted).Select(diagnosis.Change.Id)] : [""];

    /// <summary>The strongest finding of each signal and sign that is within the budget, and large enough.</summary>
    private IEnumerable<Finding> Reaching(Func<Finding, bool> wanted) => scan.Findings
        .Where(finding => wanted(finding) && recent.Options.Reaches(finding.PValue))
        .DistinctBy(finding => (finding.Signal, finding.Sign)).Where(finding => finding.Effect() >= recent.Options.MinEffect);

    /// <summary>The newest incident whose subjects are back where they were, and for how many snapshots they have been.</summary>
    private (int Index, int Back)? FindReturn(Finding[] lasting)
    {
        // What has become the new normal recovers only by an abrupt return, which would otherwise be a change.
        bool Returns(Departure departure) => lasting.Any(finding =>
            finding.Run <= AbruptRun && finding.Signal.Name == departure.Signal
            && departure.Units.Any(unit => unit.In(recent.Window) == finding.Forecast[finding.Worst[0]]));

        foreach (var (index, incident) in Log.Incidents.Index().Reverse())
        {
            if (incident is { End: null, Departure: { } departure }
                && (incident.IsOpen(sequence, recent.Options) || Returns(departure))
                && scan.Named(departure.Signal) is var (_, forecast)
                && departure.SnapshotsBack(forecast, recent, RunOf(incident), (int)(sequence - incident.Found))
                    is > 0 and var back)
            {
                return (index, back);
            }
        }

        return null;
    }

    /// <summary>Ends an incident that <see cref="FindReturn"/> gave. It has a recovery if it had an alert.</summary>
    private Alert? End(Incident incident, int back)
    {
        var (departure, run) = (incident.Departure!, RunOf(incident));
        var (signal, forecast) = scan.Named(departure.Signal)!.Value;
        Log = Log.Replace(incident, incident with { End = sequence - back + 1 });

        // Left out, it lets the next fault stand out as much. But where edges drift, modest incidents are what is usual.
        Calibration = incident.IsModest && recent.EdgesDrift ? Calibration : Calibration.WithoutNewest(run);
        Unit[] units = [.. departure.Units.Select(unit => unit.In(recent.Window)).OfType<Unit>()];
        return incident.Alert is null
            ? null
            : Explanation.OfRecovery(recent, signal, forecast, units, incident.Alert, sequence, run, back);
    }

    private int RunOf(Incident incident) => (int)(sequence - incident.Onset + 1);

    /// <summary>Adds a finding to the incident that explains it, or opens a new one and gives its alert.</summary>
    private Alert? JoinOrOpen(DatedFinding dated, Scan shown)
    {
        var onset = sequence - dated.Run + 1;
        var diagnosis = _diagnoses[dated.Run] = _diagnoses.GetValueOrDefault(dated.Run)
            ?? new(recent, shown, Math.Abs(shift.Run - dated.Run) <= 1 ? shift : null, model, dated.Run);
        if (Array.FindLast(Log.Incidents, incident => _attribution.Explains(incident, dated)) is { } known)
        {
            var joined = Attribution.WithSubjects(known, diagnosis, dated.Finding);
            Log = Log.Replace(known, dated.Finding is null && onset != known.Onset && onset != known.End
                ? joined with { OtherOnsets = [.. known.OtherOnsets.TakeLast(OtherOnsetsKept).Union([onset])] }
                : joined);
            return null;
        }

        var alert = Sight(diagnosis) ? Explanation.Of(diagnosis, sequence, AlertKind.Change) : null;
        var opened = new Incident
        {
            Onset = onset,
            Found = sequence,
            IsModest = alert is not null && dated.Finding is { IsOfNetwork: false } finding && finding.Score < Tuning.ModestScore,
            Alert = alert is null ? null : new(alert.Id, alert.OnsetTime, alert.Impact, alert.Summary),
            Departure = Departure.Of(diagnosis),
        };
        opened = Attribution.WithSubjects(opened, diagnosis, dated.Finding);
        Log = Log with { Incidents = [.. Log.Incidents, opened] };

        // What was usual says nothing of a network in which most nodes start afresh.
        var nodes = Enumerable.Range(0, recent.Count).Max(age => recent.Graph(age).NodeCount);
        Calibration = !diagnosis.IsLocal && opened.Nodes.Length > nodes / 2 ? Calibration.OfTheNetworkOnly() : Calibration;
        return alert;
    }

    /// <summary>Remembers who stood out. Returns whether that is news, and not the warm-up or a part of the cycle.</summary>
    private bool Sight(Diagnosis diagnosis)
    {
        var (subjects, run) = (Sighted(diagnosis), diagnosis.Change.Run);
        var isNews = !warming && !Log.Recurs(subjects, run, sequence, recent.Cycle);
        Log = Log with { Sightings = [.. Log.Sightings.Union(subjects.Select(node => new Sighting(sequence - run + 1, node)))] };
        return isNews;
    }
}
