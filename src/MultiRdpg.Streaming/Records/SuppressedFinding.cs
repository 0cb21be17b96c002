using System.Text.Json.Serialization;

namespace MultiRdpg.Streaming;

/// <summary>A finding that was rare enough to alert, and raised nothing.</summary>
/// <param name="Signal">The signal that showed it.</param>
/// <param name="Score">As <see cref="Alert.Score"/>.</param>
/// <param name="Reason">Why it raised nothing.</param>
/// <param name="Nodes">Up to three of its nodes; none for the whole network or for communities.</param>
public sealed record SuppressedFinding(string Signal, int Score, SuppressionReason Reason, IReadOnlyList<string> Nodes)
{
    /// <summary>The id of the alert that it belongs to, or the title of the calendar's event.</summary>
    public string? Detail { get; init; }
}

/// <summary>Why a finding raised nothing.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SuppressionReason>))]
public enum SuppressionReason
{
    /// <summary>It is part of an incident that is known, or of its end.</summary>
    [JsonStringEnumMemberName("known-incident")]
    KnownIncident,

    /// <summary>The same happened at this time in the last cycles.</summary>
    [JsonStringEnumMemberName("cycle")]
    Cycle,

    /// <summary>An event in the calendar expects it.</summary>
    [JsonStringEnumMemberName("calendar")]
    Calendar,

    /// <summary>It is smaller than <see cref="DetectorOptions.MinEffect"/>.</summary>
    [JsonStringEnumMemberName("too-small")]
    TooSmall,

    /// <summary><see cref="DetectorOptions.Mute"/> names its signal and its nodes.</summary>
    [JsonStringEnumMemberName("muted")]
    Muted,

    /// <summary>The stream is still warming up.</summary>
    [JsonStringEnumMemberName("warming")]
    Warming,

    /// <summary>A snapshot raises one alert at most, and another went first. It is looked at again with the next.</summary>
    [JsonStringEnumMemberName("waiting")]
    Waiting,
}
