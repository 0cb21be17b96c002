using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>A node or a community, or with an empty id the whole network, that stood out from some snapshot on.</summary>
internal readonly record struct Occurrence(long Onset, string Id);

/// <summary>What a stream remembers of its incidents and spikes, oldest first. Immutable.</summary>
internal sealed record IncidentLog(Incident[] Incidents, Occurrence[] Occurrences)
{
    // The limits on what is stored. An open incident is never dropped.
    private const int MostClosed = 32;
    private const int MostOccurrences = 256;
    private const int MostNodesOfAnOldIncident = 100;

    // What came at this phase in each of so many cycles is part of the cycle.
    private const int CyclesToRecur = 2;

    public static IncidentLog Empty { get; } = new([], []);

    public OpenIncident[] Open =>
        [.. Incidents.Where(incident => incident.State == IncidentState.Open)
            .Select(incident => incident.Alert).OfType<OpenIncident>()];

    /// <summary>The nodes by which an incident's end would be told.</summary>
    public IEnumerable<string> Followed =>
        Incidents.SelectMany(incident => incident.Course?.Units ?? []).SelectMany(unit => unit.Nodes);

    public BaselineExclusion[] Exclusions(long step) => Array.ConvertAll(Incidents, incident => incident.ExclusionAt(step));

    /// <summary>Whether one of these stood out at the same phase in the last cycles, as a nightly job does.</summary>
    public bool IsRecurring(string[] ids, int run, long step, Cycle cycle)
    {
        var onset = cycle.SlotsAgo(run - 1);
        var watched = Enumerable.Range(1, CyclesToRecur).Select(back => onset + (back * cycle.Period))
            .Where(slots => slots <= cycle.Span - Tuning.WarmUp).ToArray();
        return cycle.Period > 1 && watched.Length > 0 && watched.All(slots => Occurrences.Any(each =>
            ids.Contains(each.Id) && Math.Abs(cycle.SlotsAgo((int)(step - each.Onset)) - slots)
                <= cycle.SlotsInAnHour + (cycle.Period / 24)));
    }

    public IncidentLog RecordOccurrence(string[] ids, long onset) =>
        this with { Occurrences = [.. Occurrences.Union(ids.Select(id => new Occurrence(onset, id)))] };

    /// <summary>Forgets what no later snapshot can need.</summary>
    /// <param name="step">The newest snapshot's.</param>
    /// <param name="history">The snapshots that the history holds.</param>
    /// <param name="period">Of the cycle.</param>
    public IncidentLog Trimmed(long step, int history, int period)
    {
        var closed = Incidents.Where(each => each.State != IncidentState.Open && step - (each.End ?? each.Onset) < history)
            .TakeLast(MostClosed).ToHashSet();
        return new(
            [.. Incidents.Where(each => each.State == IncidentState.Open || closed.Contains(each))
                .Select(each => Lightened(each, step))],
            [.. Occurrences.TakeLast(MostOccurrences)
                .Where(each => step - each.Onset < Math.Min(history, (CyclesToRecur + 1) * period))]);
    }

    private static Incident Lightened(Incident incident, long step)
    {
        var isOld = incident.State != IncidentState.Open && step - (incident.End ?? incident.Onset) > Recent.Longest;
        incident = isOld && incident.Participants.Nodes.Length > MostNodesOfAnOldIncident
            ? incident with { Participants = incident.Participants with { Nodes = [] } }
            : incident;
        incident = incident.State == IncidentState.Open ? incident : incident with { Actors = [] };
        return incident.State == IncidentState.Recovered ? incident with { Alert = null, Course = null } : incident;
    }
}
