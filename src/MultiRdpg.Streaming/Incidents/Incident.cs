using MultiRdpg.Streaming.Baselines;

namespace MultiRdpg.Streaming.Incidents;

/// <summary>Where an incident stands. The values are stored, so none may change.</summary>
internal enum IncidentState
{
    /// <summary>It is going on.</summary>
    Open = 0,

    /// <summary>Its units are back in their usual range. Nothing follows this state.</summary>
    Recovered = 1,

    /// <summary>
    /// It has lasted for a whole window, and is over. Only an abrupt return to the old level still recovers it.
    /// </summary>
    NewNormal = 2,
}

/// <summary>What one snapshot shows of an incident.</summary>
/// <param name="SnapshotsBack">For how many snapshots its units have been back in their usual range; 0 if they have not.</param>
/// <param name="IsAbrupt">Whether they came back so suddenly that it would otherwise be a change.</param>
/// <param name="IsSilent">Whether the whole network has no edge.</param>
internal readonly record struct Observation(int SnapshotsBack = 0, bool IsAbrupt = false, bool IsSilent = false);

/// <summary>An onset, its participants and its state. Snapshots go by their steps, and nodes by their ids. Immutable.</summary>
internal sealed record Incident
{
    public required long Onset { get; init; }

    /// <summary>The snapshot at which it was found.</summary>
    public required long Found { get; init; }

    public IncidentState State { get; init; }

    /// <summary>Once it has recovered, the first snapshot in which its units were back.</summary>
    public long? End { get; init; }

    /// <summary>
    /// What its alert said. Null if it raised none, being part of the cycle, of the warm-up or of a new setting.
    /// </summary>
    public OpenIncident? Alert { get; init; }

    /// <summary>Its alert's.</summary>
    public int? Score { get; init; }

    /// <summary>How to tell that it is over. Null for the step that a new setting makes.</summary>
    public Course? Course { get; init; }

    public Participants Participants { get; init; } = Participants.None;

    /// <summary>The nodes that caused a rise. What they go on to do to others is part of it.</summary>
    public string[] Actors { get; init; } = [];

    /// <summary>All signals that showed it.</summary>
    public string[] Shown { get; init; } = [];

    /// <summary>Whether it stays open for as long as it goes on, as coordination does.</summary>
    public bool NeverNormal { get; init; }

    /// <summary>The incident after one more snapshot.</summary>
    /// <param name="seen">What that shows.</param>
    /// <param name="step">Its step.</param>
    /// <param name="normalAfter">The snapshots after which a change is the new normal. Silence never is.</param>
    public Incident After(Observation seen, long step, int normalAfter) => State switch
    {
        IncidentState.Open when seen.SnapshotsBack > 0 => RecoveredAt(step + 1 - seen.SnapshotsBack),
        IncidentState.Open when step - Onset >= normalAfter && !seen.IsSilent && !NeverNormal =>
            this with { State = IncidentState.NewNormal },
        IncidentState.NewNormal when seen is { SnapshotsBack: > 0, IsAbrupt: true } => RecoveredAt(step + 1 - seen.SnapshotsBack),
        _ => this,
    };

    /// <summary>The snapshots from its onset to this one, both counted.</summary>
    public int RunAt(long step) => (int)Math.Min(int.MaxValue / 2, step - Onset + 1);

    public BaselineExclusion ExclusionAt(long step) =>
        new(RunAt(step) - 1, End is { } end ? (int)(step - end) : -1, Participants);

    private Incident RecoveredAt(long end) => this with { State = IncidentState.Recovered, End = end };
}
