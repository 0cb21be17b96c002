using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Incidents;

namespace MultiRdpg.Streaming.Storage;

/// <summary>
/// Opens version 2, whose messages are those of today without the later fields. Its incidents carry over. Its calibration was of
/// other statistics, so that is learnt again from the window.
/// </summary>
internal static class Version2
{
    /// <summary>Gives each incident the state, the sign and the kinds of unit that were implied.</summary>
    public static StreamState Upgraded(StreamState state) => state with
    {
        IsFromEarlierRelease = true,
        Ignored = (null, 0),
        Incidents = state.Incidents with
        {
            Incidents = Array.ConvertAll(state.Incidents.Incidents, incident => incident with
            {
                State = incident.End is not null ? IncidentState.Recovered
                    : state.Next - 1 - incident.Onset < Math.Max(state.Window.Count, Recent.Longest) || IsSilence(incident, state)
                        ? IncidentState.Open
                    : IncidentState.NewNormal,

                // A change that only the model showed had no course, and nothing tells its end.
                Course = incident.Course is not { } course ? new("", 0, [], 0) : course with
                {
                    Sign = course.Units.Sum(unit => unit.During - unit.Before) < 0 ? -1 : 1,
                    Units = Array.ConvertAll(course.Units, unit => unit with
                    {
                        Kind = unit.Target is not null ? UnitKind.Pair
                            : unit.Source is not null ? UnitKind.Node
                            : UnitKind.Network,
                    }),
                },
            }),
        },
    };

    /// <summary>The network's levels were errors of a forecast, so they are measured again once there is a scan.</summary>
    public static IncidentLog WithLevelsMeasured(IncidentLog log, Scan scan) => log with
    {
        Incidents = Array.ConvertAll(log.Incidents, incident =>
        {
            if (incident.Course is not { Units: [{ Kind: UnitKind.Network }] } course
                || !scan.Forecasts.TryGetValue(course.Signal, out var forecast))
            {
                return incident;
            }

            var (run, found) = (incident.RunAt(scan.Recent.Step), (int)(scan.Recent.Step - incident.Found));
            return incident with
            {
                Course = course.Measured(
                    forecast, scan.Recent, run,
                    [.. Enumerable.Range(run, Tuning.WarmUp)],
                    [.. Enumerable.Range(found, run - found)]),
            };
        }),
    };

    private static bool IsSilence(Incident incident, StreamState state) => state.Window.EdgeCount == 0
        && incident.Course?.Units is [{ Source: null } unit] && unit.During < unit.Before;
}
