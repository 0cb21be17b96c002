using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>What has become of an alert.</summary>
internal enum AlertState
{
    /// <summary>No result lists it as an incident: it is a spike, a recovery, or from a release without incidents.</summary>
    Untracked,

    Open,

    Recovered,

    /// <summary>It stopped being an incident without a recovery.</summary>
    NewNormal,

    /// <summary>It was open in the last result that is known, but the stream may have later ones.</summary>
    Unknown,
}

/// <summary>Where a record is in Kafka.</summary>
internal readonly record struct RecordPlace(string Topic, int Partition, long Offset);

/// <summary>A change, recovery or spike, and what is known of it since.</summary>
/// <param name="Stream">Its stream's name.</param>
/// <param name="Alert">The alert. Without <paramref name="Result"/> it lacks its lists and its evidence.</param>
/// <param name="Raised">The time of the result that raised it.</param>
/// <param name="Result">That result, unless only what the lists of alerts need is kept.</param>
internal sealed record PastAlert(string Stream, Alert Alert, DateTimeOffset Raised, Result? Result)
{
    public AlertState State { get; init; }

    /// <summary>The time of the last result that listed it as open.</summary>
    public DateTimeOffset? LastOpen { get; init; }

    public Alert? Recovery { get; init; }

    /// <summary>For a spike, the id of the change or recovery whose first snapshots it turned out to be.</summary>
    public string? PartOf { get; init; }

    /// <summary>Every node that it names, the most involved first.</summary>
    public string[] Nodes { get; init; } = [];

    /// <summary>The ids and names of its communities.</summary>
    public string[] Communities { get; init; } = [];

    /// <summary>Where it can be read whole.</summary>
    public RecordPlace? Place { get; init; }

    /// <summary>The shortest step that its stream was seen to take.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>Whether it is known only from a list of open incidents.</summary>
    public bool IsSummaryOnly { get; init; }

    public string Id => Alert.Id;

    public bool IsChange => Alert.Kind == AlertKind.Change;

    public bool IsSpike => Alert.Kind == AlertKind.Spike;

    public bool IsOpen => State == AlertState.Open;

    /// <summary>The last time at which it is known to have lasted.</summary>
    public DateTimeOffset End => Recovery?.OnsetTime ?? LastOpen ?? Raised;

    public static PastAlert Of(Result result, Alert alert) => new(result.Stream, alert, result.Time, result)
    {
        Nodes =
        [
            .. alert.TopNodes.Select(node => node.Id).Concat(alert.Subjects.Select(subject => subject.Id))
                .Concat(alert.TopEdges.SelectMany(edge => new[] { edge.Source, edge.Target })).Distinct(),
        ],
        Communities =
        [
            .. CommunitiesOf(alert, result).SelectMany(each => new[] { each.Id, each.Name }).OfType<string>().Distinct(),
        ],
    };

    /// <summary>Those that it names, and the one whose parts they are: a part's name starts with that of the whole.</summary>
    public static IEnumerable<Community> CommunitiesOf(Alert alert, Result? result) => alert.Communities.Concat(
        from whole in result?.Communities?.Largest ?? []
        where alert.Communities.Any(part => part.Id is null && part.Name.StartsWith($"{whole.Name},", StringComparison.Ordinal))
        select whole);

    /// <summary>With only what the lists of alerts need.</summary>
    public PastAlert InBrief() => this with
    {
        Alert = Alert with
        {
            TopNodes = [],
            TopEdges = [],
            Subjects = [],
            Communities = [],
            Evidence = null,
            Before = null,
            After = null,
        },
        Result = null,
    };

    /// <summary>Made whole again from its record, if that is what this is.</summary>
    public PastAlert With(Result? record) =>
        new[] { record?.Alert, record?.Spike }.FirstOrDefault(each => each?.Id == Id) is { } whole
        ? this with { Alert = whole, Result = record }
        : this;
}
