using System.ComponentModel;
using System.Text.Json;
using MultiRdpg.Formats;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;

namespace MultiRdpg.Worker.Pages;

// The API's answers. Times are DateTimes in UTC, which are written with a Z, as they are in the topics.

[Description("One page of a list.")]
internal sealed record ApiPage<T>(
    IReadOnlyList<T> Items,
    [property: Description("The items of all pages.")] int Total,
    [property: Description("Pass it as cursor, with the same other parameters, for the next page. Null on the last.")]
    string? Next,
    [property: Description("What this answer cannot know, and why.")] IReadOnlyList<string> Gaps);

[Description("Why a request has no answer.")]
internal sealed record ApiError(string Error);

[Description("A change, recovery or spike in brief, and what has become of it.")]
internal sealed record AlertItem(
    string Id, string Stream, AlertKind Kind,
    [property: Description("Of the snapshot that raised it.")] DateTime Time,
    DateTime OnsetTime, string Summary, Impact Impact, int? Score, string? Signal, string? Event, string? Resolves,
    AlertState State,
    [property: Description("The id of its recovery.")] string? ResolvedBy,
    [property: Description("Of the last snapshot in which it is known to have been open.")] DateTime? LastOpen,
    [property: Description("For a spike that lasted, the id of the alert that it became.")] string? PartOf,
    [property: Description("Its ten most involved nodes. Its record has all, as subjects.")] IReadOnlyList<string> Nodes)
{
    public static AlertItem Of(PastAlert past) => new(
        past.Id, past.Stream, past.Alert.Kind, past.Raised.UtcDateTime, past.Alert.OnsetTime.UtcDateTime, past.Alert.Summary,
        past.Alert.Impact, past.Alert.Score, past.Alert.Signal, past.Alert.Event, past.Alert.Resolves, past.State,
        past.Recovery?.Id, past.LastOpen?.UtcDateTime, past.PartOf, [.. past.Nodes.Take(10)]);
}

internal sealed record AlertAnswer(
    AlertItem Alert,
    [property: Description("The result that raised it, as result.schema.json describes. Null if that cannot be read now.")]
    JsonElement? Record)
{
    public static AlertAnswer Of(PastAlert past) =>
        new(AlertItem.Of(past), past.Result is { } result ? JsonElement.Parse(ResultJson.Write(result)) : null);
}

[Description("A stream in brief. Its figures are those of its newest snapshot.")]
internal sealed record StreamItem(
    string Name, StreamCondition Condition, bool Stale,
    [property: Description("Whether this worker has it.")] bool Own,
    [property: Description("Where the worker that wrote its last result serves, if that is known.")] string? Worker,
    DateTime? Time, double? IntervalSeconds, long? Snapshots, int? Nodes, int? Edges,
    [property: Description("The ids of their alerts.")] IReadOnlyList<string> OpenIncidents)
{
    public static StreamItem Of(StreamView stream) => new(
        stream.Name, stream.Condition, stream.IsStale, stream.Summary?.IsOwn ?? false, stream.Summary?.Worker,
        stream.Summary?.Latest.Time.UtcDateTime,
        stream.Interval?.TotalSeconds, stream.Summary?.Snapshots, stream.Summary?.Latest.Nodes, stream.Summary?.Latest.Edges,
        [.. stream.Changes.Where(past => past.IsOpen).Select(past => past.Id)]);
}

internal sealed record PointItem(DateTime Time, int Edges, float? Weight, float? ChangeP, float? HomogeneityP, float[] Lambda)
{
    public static PointItem Of(ChartPoint point) =>
        new(point.Time.UtcDateTime, point.Edges, Known(point.Weight), Known(point.ChangeP), Known(point.HomogeneityP),
            point.Lambda);

    private static float? Known(float value) => float.IsFinite(value) ? value : null;
}

[Description("A finding that raised nothing.")]
internal sealed record FindingItem(DateTime Time, SuppressedFinding Finding);

[Description("The mean edges in a snapshot from the community of each row to that of each column.")]
internal sealed record FlowsItem(
    DateTime From, DateTime To, IReadOnlyList<CommunityItem> Communities, IReadOnlyList<IReadOnlyList<double>> Values);

internal sealed record StreamAnswer(
    StreamItem Stream, IReadOnlyList<string> Settings, IReadOnlyList<FindingItem> Suppressed, FlowsItem? Flows,
    [property: Description("Its kept results, the newest first.")] ApiPage<PointItem> Results);

internal sealed record NodeItem(string Stream, string Id);

internal sealed record CommunityItem(string Stream, string Id, string Name, int Size)
{
    public static CommunityItem Of(string stream, Community community) =>
        new(stream, community.Id ?? community.Name, community.Name, community.Size);
}

[Description("Measures in each kept snapshot. A usual range is the 5th to the 95th percentile of the snapshots before since.")]
internal sealed record HistoryItem(IReadOnlyList<DateTime> Times, DateTime Since, IReadOnlyList<MeasureHistory> Series)
{
    public static HistoryItem? Of(UnitHistory? history) =>
        history is null ? null : new(history.Times, history.Times[history.Earlier], history.Series);
}

internal sealed record NodeAnswer(
    NodeItem Node, CommunityItem? Community, HistoryItem? History,
    [property: Description("With the mean weight, or the share of snapshots, before and since.")] ApiPage<Partner> Partners);

internal sealed record CommunityAnswer(
    CommunityItem Community, HistoryItem? History,
    [property: Description("Up to 100 other communities. An empty id stands for the nodes that have none.")]
    IReadOnlyList<Partner> Partners,
    [property: Description("The busiest first.")] ApiPage<string> Members);
