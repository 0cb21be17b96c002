namespace MultiRdpg.Streaming;

/// <summary>Some snapshots of a stream. Each figure of an alert is a plain mean over one of its two periods.</summary>
/// <param name="From">The time of the first.</param>
/// <param name="To">The time of the last.</param>
/// <param name="Snapshots">How many were counted.</param>
public sealed record ComparedPeriod(DateTimeOffset From, DateTimeOffset To, int Snapshots)
{
    /// <summary>
    /// The times of the snapshots in between that were not counted: those of another incident, of an event in the calendar,
    /// or of another part of the cycle.
    /// </summary>
    public IReadOnlyList<DateTimeOffset> LeftOut { get => field ?? []; init; }
}
