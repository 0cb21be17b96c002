using System.Text.Json.Serialization;

namespace MultiRdpg.Streaming;

/// <summary>A node that an alert concerns.</summary>
/// <param name="Id">The node's id.</param>
/// <param name="Role">Its part in the edges that changed.</param>
public sealed record Subject(string Id, SubjectRole Role);

/// <summary>A node's part in the edges that changed.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SubjectRole>))]
public enum SubjectRole
{
    /// <summary>It sends and receives them, or direction is not watched.</summary>
    [JsonStringEnumMemberName("both")]
    Both,

    /// <summary>It sends nearly all of them.</summary>
    [JsonStringEnumMemberName("source")]
    Source,

    /// <summary>It receives nearly all of them.</summary>
    [JsonStringEnumMemberName("target")]
    Target,
}
