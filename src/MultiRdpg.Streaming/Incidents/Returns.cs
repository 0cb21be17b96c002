using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>Follows each incident's units through the newest snapshots, and writes the recovery when they are back.</summary>
/// <param name="scan">What the signals show.</param>
/// <param name="candidates">The findings that are rare enough to alert.</param>
internal sealed class Returns(Scan scan, Candidate[] candidates)
{
    private readonly Dictionary<Course, ReturnTest> _tests = new(ReferenceEqualityComparer.Instance);

    private long Step => scan.Recent.Step;

    public Observation Observe(Incident incident)
    {
        // After a silence the network has a few snapshots to show that it is back.
        var awaited = incident.Course is { Sign: < 0, Units: [{ Kind: UnitKind.Network }] } ? Tuning.ShortestPast : 1;
        var isSilent = Enumerable.Range(0, Math.Min(awaited, scan.Recent.Count))
            .Any(age => scan.Recent.Graph(age).EdgeCount == 0);
        var isAbrupt = incident is { State: IncidentState.NewNormal, Course: { } course }
            && candidates.Any(each => Undoes(each, course));
        if ((incident.State != IncidentState.Open && !isAbrupt) || Test(incident) is not { } test)
        {
            return new(IsSilent: isSilent);
        }

        var back = test.SnapshotsBack(incident.RunAt(Step), Step - incident.Found);
        return new(back, isAbrupt && back > 0 && test.CameFromItsLevel(back) && !test.IsBeyond(back), isSilent);
    }

    public bool IsWaning(Incident incident) => Test(incident)?.IsWaning == true;

    /// <summary>For an incident that has just recovered.</summary>
    public Alert Recovery(Incident incident, OpenIncident alert, Course course)
    {
        var (recent, run, back) = (scan.Recent, incident.RunAt(Step), (int)(Step - incident.End.GetValueOrDefault() + 1));
        var series = course.Units.Select(unit => unit.In(recent)).OfType<Unit>()
            .Select(unit => (unit, scan.Forecasts[course.Signal].Series(unit, run)));
        return Explanation.OfRecovery(
            Periods.OfReturn(recent, back, run), alert, course.Sign, [.. series], run, _tests[course].IsBeyond(back)) with
        {
            Signal = course.Signal,
            Score = incident.Score,
        };
    }

    /// <summary>A node that has become a regular and then fails has failed, wherever it once came from.</summary>
    private bool Undoes(Candidate candidate, Course course) =>
        candidate.Confirmed is { Account.IsPlainFailure: false } confirmed && candidate.SignalName == course.Signal
        && candidate.Finding.Sign != course.Sign && candidate.Onset.Run <= Tuning.ShortestPast
        && course.Units.Any(unit => unit.In(scan.Recent) is { } found && confirmed.Outliers.Units.Contains(found));

    /// <summary>Null if nothing tells the incident's end, or its signal is no longer on.</summary>
    private ReturnTest? Test(Incident incident)
    {
        if (incident.Course is not { } course || !scan.Forecasts.TryGetValue(course.Signal, out var forecast))
        {
            return null;
        }

        return _tests[course] = _tests.GetValueOrDefault(course)
            ?? new(course.Progress(forecast, scan.Recent, incident.RunAt(Step)), course.Noise, course.Sign,
                relabels: course.Units.Any(unit => unit.Kind is UnitKind.Community or UnitKind.CommunityPair));
    }
}
