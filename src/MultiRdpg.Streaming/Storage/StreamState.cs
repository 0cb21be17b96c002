using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>All that a detector knows between two snapshots. Immutable.</summary>
internal sealed record StreamState
{
    /// <summary>The sequence number of the next snapshot.</summary>
    public long Next { get; init; }

    /// <summary>Its step, if the calendar does not expect it.</summary>
    public long NextStep => Next - Expected.Count;

    public Window Window { get; init; } = Window.Empty;

    /// <summary>Of the snapshots that the calendar did not expect.</summary>
    public History History { get; init; } = History.Empty;

    public ExpectedSnapshots Expected { get; init; } = ExpectedSnapshots.None;

    /// <summary>U, on the window's nodes.</summary>
    public RollingModel Model { get; init; } = RollingModel.Empty;

    public AutoDimension Dimension { get; init; } = AutoDimension.Initial;

    public Membership Membership { get; init; } = Membership.Empty;

    public Calibration Calibration { get; init; } = Calibration.Empty;

    public IncidentLog Incidents { get; init; } = IncidentLog.Empty;

    /// <summary>Whether the homogeneity test has alerted, and not passed since.</summary>
    public bool HomogeneityRaised { get; init; }

    /// <summary>What the window's graphs keep of their traffic, and from which step on.</summary>
    public (bool Weighted, bool Directed, long Since) Traffic { get; init; }

    /// <summary>
    /// A hash of each pattern whose nodes the window lacks, and the step since which none has been dropped. The patterns
    /// themselves may be personal data. Null if an earlier release wrote the state.
    /// </summary>
    public (long[]? Patterns, long Since) Ignored { get; init; } = ([], 0);

    /// <summary>The <see cref="DetectorOptions.SmallestCommunity"/> under which the stored summaries were written.</summary>
    public int SmallestCommunity { get; init; }

    /// <summary>Whether an earlier release wrote the state, and no snapshot has come since.</summary>
    public bool IsFromEarlierRelease { get; init; }

    /// <summary>With another window, and all that is kept for each node moved to it.</summary>
    public StreamState On(Window window) => this with
    {
        Window = window,
        Model = Model.On(window),
        Membership = Membership with { Learnt = Membership.Learnt.On(window) },
    };
}
