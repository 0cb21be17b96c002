using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Incidents;

namespace MultiRdpg.Streaming.Storage;

/// <summary>Turns an incident into its message of state.proto, and back.</summary>
internal static class StoredIncidents
{
    public static StoredIncident Write(Incident incident)
    {
        var stored = new StoredIncident
        {
            Onset = incident.Onset,
            Found = incident.Found,
            State = (int)incident.State,
            Nodes = { incident.Participants.Nodes },
            Everyone = incident.Participants.Everyone,
            Communities = { incident.Participants.Communities },
            Network = { incident.Participants.Network },
            Actors = { incident.Actors },
            Shown = { incident.Shown },
            NeverNormal = incident.NeverNormal,
            Alert = incident.Alert is not var (id, time, impact, summary)
                ? null
                : new() { Id = id, OnsetTicks = time.UtcTicks, Major = impact == Impact.Major, Summary = summary },
            Course = incident.Course is not var (signal, sign, units, noise)
                ? null
                : new() { Signal = signal, Sign = sign, Noise = noise, Units = { units.Select(Write) } },
        };
        if (incident.End is { } end)
        {
            stored.End = end;
        }

        if (incident.Score is { } score)
        {
            stored.Score = score;
        }

        return stored;
    }

    public static Incident Read(StoredIncident stored) => new()
    {
        Onset = stored.Onset,
        Found = stored.Found,
        State = (IncidentState)stored.State,
        End = stored.HasEnd ? stored.End : null,
        Score = stored.HasScore ? stored.Score : null,
        Participants = new()
        {
            Nodes = [.. stored.Nodes],
            Everyone = stored.Everyone,
            Communities = [.. stored.Communities],
            Network = [.. stored.Network],
        },
        Actors = [.. stored.Actors],
        Shown = [.. stored.Shown],
        NeverNormal = stored.NeverNormal,
        Alert = stored.Alert is not { } alert ? null : new(
            alert.Id, new(Math.Clamp(alert.OnsetTicks, 0, DateTime.MaxValue.Ticks), TimeSpan.Zero),
            alert.Major ? Impact.Major : Impact.Minor, alert.Summary),
        Course = stored.Course is not { } course ? null : new(
            course.Signal, course.Sign,
            [.. course.Units.Select(unit => new FollowedUnit(
                (UnitKind)unit.Kind, unit.HasSource ? unit.Source : null, unit.HasTarget ? unit.Target : null,
                unit.Before, unit.During))],
            course.Noise),
    };

    private static StoredUnit Write(FollowedUnit unit)
    {
        var stored = new StoredUnit { Kind = (int)unit.Kind, Before = unit.Before, During = unit.During };
        if (unit.Source is not null)
        {
            stored.Source = unit.Source;
        }

        if (unit.Target is not null)
        {
            stored.Target = unit.Target;
        }

        return stored;
    }
}
