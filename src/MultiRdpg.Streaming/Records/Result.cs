namespace MultiRdpg.Streaming;

/// <summary>What the detector made of one snapshot. What was not computed is null, and every number is finite.</summary>
public sealed record Result
{
    /// <summary>The name of the stream.</summary>
    public required string Stream { get; init; }

    /// <summary>Counts the stream's snapshots from 0.</summary>
    public required long Sequence { get; init; }

    /// <summary>The snapshot's time.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Whether this snapshot raised an alert, or could have.</summary>
    public required StreamStatus Status { get; init; }

    /// <summary>The nodes of this snapshot.</summary>
    public required int Nodes { get; init; }

    /// <summary>The edges of this snapshot.</summary>
    public required int Edges { get; init; }

    /// <summary>Their total weight, if weights are watched.</summary>
    public double? Weight { get; init; }

    /// <summary>How many snapshots the fit and the tests used.</summary>
    public required int Window { get; init; }

    /// <summary>The model's dimension, d.</summary>
    public required int Dimension { get; init; }

    /// <summary>This snapshot's weight on each of the d columns of U.</summary>
    public required IReadOnlyList<double> Lambda { get; init; }

    /// <summary>How the fit went.</summary>
    public required FitOutcome Fit { get; init; }

    /// <summary>The paper's test of the window.</summary>
    public HomogeneityOutcome? Homogeneity { get; init; }

    /// <summary>The test of the newest snapshots against the older ones.</summary>
    public ChangeOutcome? Change { get; init; }

    /// <summary>Set when <see cref="Status"/> is <see cref="StreamStatus.Change"/>.</summary>
    public Alert? Alert { get; init; }

    /// <summary>Set when this snapshot is odd on its own. It leaves <see cref="Status"/> alone.</summary>
    public Alert? Spike { get; init; }

    /// <summary>The changes that are still going on, oldest first.</summary>
    public IReadOnlyList<OpenIncident> OpenIncidents { get => field ?? []; init; }

    /// <summary>A few findings that were rare enough to alert and raised nothing, each with the reason.</summary>
    public IReadOnlyList<SuppressedFinding> Suppressed { get => field ?? []; init; }

    /// <summary>The largest communities, and this snapshot's flows among them. Null while there are none.</summary>
    public CommunityOverview? Communities { get; init; }
}

/// <summary>Where a stream stands.</summary>
public enum StreamStatus
{
    /// <summary>The stream is too new to test.</summary>
    Warming,

    /// <summary>No change was found.</summary>
    Stable,

    /// <summary>This snapshot raised an alert.</summary>
    Change,
}

/// <summary>How a fit went.</summary>
/// <param name="Iterations">The passes over the window.</param>
/// <param name="Converged">Whether a further pass would have gained next to nothing.</param>
public sealed record FitOutcome(int Iterations, bool Converged);

/// <summary>Were the window's graphs drawn from one distribution, edge by edge?</summary>
/// <param name="Statistic">The paper's T.</param>
/// <param name="PValue">Never 0.</param>
/// <param name="Permutations">The shuffles that were made.</param>
/// <param name="Nodes">The nodes tested: all of the window's, or its busiest when the work budget binds.</param>
public sealed record HomogeneityOutcome(double Statistic, double PValue, int Permutations, int Nodes);

/// <summary>Do the newest snapshots differ from the older ones?</summary>
/// <param name="PValue">Never 0.</param>
/// <param name="Effect">The size of the difference, relative to the network before it.</param>
public sealed record ChangeOutcome(double PValue, double Effect);
