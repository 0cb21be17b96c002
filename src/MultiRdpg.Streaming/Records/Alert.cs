using System.Text.Json.Serialization;

namespace MultiRdpg.Streaming;

/// <summary>A change, its end, or one odd snapshot: dated and explained.</summary>
/// <param name="Id">The same whenever the same snapshot raises the alert again, so consumers can drop repeats.</param>
/// <param name="OnsetSequence">The first changed snapshot.</param>
/// <param name="OnsetTime">That snapshot's time.</param>
/// <param name="Summary">What happened, in a sentence or two. It holds node ids.</param>
/// <param name="TopNodes">Up to ten nodes that changed, those that changed most first.</param>
public sealed record Alert(
    string Id, long OnsetSequence, DateTimeOffset OnsetTime, string Summary, IReadOnlyList<NodeChange> TopNodes)
{
    /// <summary>Whether something began, ended, or lasted for one snapshot so far.</summary>
    public AlertKind Kind { get; init; }

    /// <summary>For a recovery, the id of the alert that it ends.</summary>
    public string? Resolves { get; init; }

    /// <summary>Whether it is worth a page.</summary>
    public Impact Impact { get; init; }

    /// <summary>The signal that showed it most clearly, such as <c>degree</c>.</summary>
    public string? Signal { get; init; }

    /// <summary>Up to ten pairs that changed, those that changed most first.</summary>
    public IReadOnlyList<EdgeChange> TopEdges { get => field ?? []; init; }

    /// <summary>What the alert's page draws.</summary>
    public AlertEvidence? Evidence { get; init; }

    /// <summary>
    /// From 0 to 100, by how rare the finding is in this stream: 50 is once in 100 snapshots, 75 once in 1,000, and 100 once
    /// in 10,000 or rarer. Null in an alert that an earlier release wrote.
    /// </summary>
    public int? Score { get; init; }

    /// <summary>It is major if <see cref="DetectorOptions.MajorEvery"/> is at most so many snapshots.</summary>
    internal double MajorUpTo { get; init; }

    /// <summary>The earlier snapshots that the alert's figures compare.</summary>
    public ComparedPeriod? Before { get; init; }

    /// <summary>The later ones.</summary>
    public ComparedPeriod? After { get; init; }

    /// <summary>What happened to <see cref="Communities"/>, such as <c>split</c> or <c>flow-rose</c>; otherwise null.</summary>
    public string? Event { get; init; }

    /// <summary>The communities concerned. A flow has its sender first, and a split has its two parts.</summary>
    public IReadOnlyList<Community> Communities { get => field ?? []; init; }

    /// <summary>Every node concerned, up to 1,000, the most involved first.</summary>
    public IReadOnlyList<Subject> Subjects { get => field ?? []; init; }
}

/// <summary>What an alert reports.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<AlertKind>))]
public enum AlertKind
{
    /// <summary>Something began, and has lasted.</summary>
    [JsonStringEnumMemberName("change")]
    Change,

    /// <summary>The subjects of an earlier alert are back where they were.</summary>
    [JsonStringEnumMemberName("recovery")]
    Recovery,

    /// <summary>One snapshot was odd.</summary>
    [JsonStringEnumMemberName("spike")]
    Spike,
}

/// <summary>Whether an alert is worth a page.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Impact>))]
public enum Impact
{
    /// <summary>Worth a look, but this stream shows as much too often to page for it.</summary>
    [JsonStringEnumMemberName("minor")]
    Minor,

    /// <summary>Rarer than <see cref="DetectorOptions.MajorEvery"/> and still going on, or a plain failure.</summary>
    [JsonStringEnumMemberName("major")]
    Major,
}

/// <summary>A node behind a change.</summary>
/// <param name="Id">The node's id.</param>
/// <param name="Before">Its mean degree before the onset.</param>
/// <param name="After">Its mean degree since.</param>
public sealed record NodeChange(string Id, double Before, double After);

/// <summary>A pair of nodes, with its mean weight; or, unless weights are watched, the share of snapshots that had it.</summary>
/// <param name="Source">One end: the sender, if direction is watched.</param>
/// <param name="Target">The other end.</param>
/// <param name="Before">Before the onset.</param>
/// <param name="After">Since the onset.</param>
public sealed record EdgeChange(string Source, string Target, double Before, double After);

/// <summary>A change that has neither recovered nor become the new normal.</summary>
/// <param name="Id">The id of its alert.</param>
/// <param name="OnsetTime">The time of its first changed snapshot.</param>
/// <param name="Impact">Its alert's impact.</param>
/// <param name="Summary">Its alert's summary.</param>
public sealed record OpenIncident(string Id, DateTimeOffset OnsetTime, Impact Impact, string Summary);
