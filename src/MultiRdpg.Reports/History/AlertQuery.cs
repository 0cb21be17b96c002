using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>A question for the list of alerts. What is null does not filter.</summary>
internal sealed record AlertQuery
{
    public string? Stream { get; init; }

    public string? Node { get; init; }

    /// <summary>Its id or its name.</summary>
    public string? Community { get; init; }

    /// <summary>Only alerts that were raised at this time or later.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Only alerts whose onset is before this time.</summary>
    public DateTimeOffset? To { get; init; }

    public int? MinScore { get; init; }

    /// <summary>Null gives what the alerts topic holds: changes and recoveries.</summary>
    public AlertKind? Kind { get; init; }

    public Impact? Impact { get; init; }

    public AlertState? State { get; init; }

    /// <summary>Whether the highest score comes first, and not the newest alert.</summary>
    public bool ByScore { get; init; }

    public PastAlert[] Run(AlertLog log) =>
    [
        .. (Stream is null ? log.ByStream().Values.SelectMany(alerts => alerts) : log.OfStream(Stream)).Where(Matches)
            .Order(Comparer<PastAlert>.Create(Compare)),
    ];

    /// <summary>The order of the answer, in which no two alerts tie.</summary>
    public int Compare(PastAlert one, PastAlert other) =>
        ByScore && one.Alert.Score != other.Alert.Score ? Nullable.Compare(other.Alert.Score, one.Alert.Score)
        : one.Raised != other.Raised ? other.Raised.CompareTo(one.Raised)
        : string.CompareOrdinal(one.Id, other.Id);

    private bool Matches(PastAlert past) =>
        (Kind is null ? !past.IsSpike : past.Alert.Kind == Kind && past.PartOf is null)
        && !(past.Raised < From) && !(past.Alert.OnsetTime >= To)
        && (MinScore is null || past.Alert.Score >= MinScore)
        && (Impact is null || past.Alert.Impact == Impact)
        && (State is null || past.State == State)
        && (Node is null || past.Nodes.Contains(Node))
        && (Community is null || past.Communities.Contains(Community));
}
