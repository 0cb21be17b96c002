namespace MultiRdpg.Formats;

/// <summary>Why a record is not a snapshot.</summary>
/// <param name="Reason">One of a few fixed words, fit for a metric label.</param>
/// <param name="Detail">For a person: the place, the cause and the way out, on one line.</param>
internal sealed record Refusal(string Reason, string Detail)
{
    public const string Empty = "empty";
    public const string BadUtf8 = "bad-utf8";
    public const string BadJson = "bad-json";
    public const string TooDeep = "too-deep";
    public const string MissingField = "missing-field";
    public const string BadField = "bad-field";
    public const string BadEdge = "bad-edge";
    public const string BadTime = "bad-time";
    public const string IdTooLong = "id-too-long";
    public const string TooLarge = "too-large";
    public const string KeyMismatch = "key-mismatch";
    public const string BadPart = "bad-part";
    public const string Incomplete = "incomplete";

    /// <summary>An event without a target, such as a post that answers nobody.</summary>
    public static Refusal NoContact { get; } = new("no-contact", "the event has no target") { IsSkip = true };

    public static Refusal FilteredOut { get; } = new("filtered", "the event does not pass --where") { IsSkip = true };

    /// <summary>Whether the record is sound, and only to be counted.</summary>
    public bool IsSkip { get; private init; }

    /// <summary>The reasons that depend on one record alone, not on those before it.</summary>
    public static IReadOnlyList<string> Reasons { get; } =
        [Empty, BadUtf8, BadJson, TooDeep, MissingField, BadField, BadEdge, BadTime, IdTooLong, TooLarge, KeyMismatch];

    /// <summary>Why a graph's weights cannot be watched, or null if they can.</summary>
    public static Refusal? OfNegativeWeight(Graph graph)
    {
        if (!graph.HasNegativeWeight)
        {
            return null;
        }

        // Repeats may have made up for it, and then the pair is no longer known.
        var (source, target, weight) = graph.WeightedEdges.FirstOrDefault(edge => edge.Weight < 0);
        var edge = weight < 0 ? $"the edge from {Excerpt.Of(source)} to {Excerpt.Of(target)}" : "an edge";
        return new(BadEdge, $"{edge} has a negative weight, which cannot be watched; mend it, leave out --weighted");
    }
}
