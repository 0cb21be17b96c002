using System.Globalization;
using Microsoft.AspNetCore.Http;
using MultiRdpg.Formats;
using MultiRdpg.Reports.Communities;
using MultiRdpg.Reports.History;
using MultiRdpg.Reports.Sections;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pages;

/// <summary>A request has no answer, for a reason other than its parameters.</summary>
internal sealed class NoAnswerException(int status, string reason) : Exception(reason)
{
    public int Status => status;
}

/// <summary>Answers the questions of <see cref="ApiRoutes"/>: all that the pages show, as records.</summary>
internal sealed class Api(WorkerSettings settings, StatusBoard board, Lookups lookups, Warnings warnings)
{
    public const int UsualLimit = 100, LargestLimit = 1000;

    public Parameters ParametersOf(HttpContext http) => new(http.Request.Query, settings.Zone);

    // Its cursor is the last id, so that an alert that is raised between two pages shifts nothing.
    public ApiPage<AlertItem> Alerts(Parameters given)
    {
        var (query, limit) = (given.AlertQuery(), Limit(given));
        var after = given.Text("cursor") is not { } cursor ? null : board.Alerts.Find(cursor)
            ?? throw new UsageException($"cursor: {Excerpt.Of(cursor)} is not the next of an earlier answer");
        var found = query.Run(board.Alerts);
        var page = found.SkipWhile(past => after is not null && query.Compare(past, after) <= 0).Take(limit).ToList();
        return new(
            page.ConvertAll(AlertItem.Of), found.Length, page is [.., var last] && last.Id != found[^1].Id ? last.Id : null,
            [.. Gaps(), .. board.Reach.Gaps(query, board.Alerts, new(settings.Zone))]);
    }

    public async Task<AlertAnswer> AlertAsync(string id, CancellationToken cancellationToken) =>
        await lookups.AlertAsync(id, cancellationToken) is { } past ? AlertAnswer.Of(past)
        : board.Reach.MayBringMore ? throw new NoAnswerException(StatusCodes.Status503ServiceUnavailable, TopicReach.NotYetRead)
        : throw NotFound("alert");

    public ApiPage<StreamItem> Streams(Parameters given)
    {
        var text = given.Text("find") ?? "";
        var found = board.Streams().Where(stream => stream.Name.Contains(text, StringComparison.OrdinalIgnoreCase));
        return Page(given, found.OrderBy(stream => stream.Name, StringComparer.Ordinal).Select(StreamItem.Of), null);
    }

    public async Task<StreamAnswer> StreamAsync(Parameters given, CancellationToken cancellationToken)
    {
        var (stream, name) = await FindStreamAsync(given, cancellationToken);
        var flows = stream.Network?.Flows(CommunityPictures.MostShown) is var (communities, values, period)
            ? new FlowsItem(period.From.UtcDateTime, period.To.UtcDateTime,
                [.. communities.Select(each => CommunityItem.Of(name, each))], values)
            : null;
        return new(
            StreamItem.Of(stream.View), stream.Settings,
            [.. stream.View.Findings.Reverse().Select(past => new FindingItem(past.Time.UtcDateTime, past.Finding))], flows,
            Page(given, stream.View.Points.Reverse().Select(PointItem.Of), stream.Gap));
    }

    public async Task<ApiPage<NodeItem>> NodesAsync(Parameters given, CancellationToken cancellationToken)
    {
        var (search, gap) =
            await SearchAsync(given, "only the nodes that alerts name are found in other workers' streams", cancellationToken);
        return Page(given, search.Nodes().Select(found => new NodeItem(found.Stream, found.Id)), gap);
    }

    public async Task<ApiPage<CommunityItem>> CommunitiesAsync(Parameters given, CancellationToken cancellationToken)
    {
        var (search, gap) =
            await SearchAsync(given, "only each stream's largest communities and those of alerts are found", cancellationToken);
        return Page(given, search.Communities().Select(found => CommunityItem.Of(found.Stream, found.Community!)), gap);
    }

    public async Task<NodeAnswer> NodeAsync(Parameters given, CancellationToken cancellationToken)
    {
        var node = given.Required("node");
        var (stream, name) = await FindStreamAsync(given, cancellationToken);
        var alerts = stream.AlertsOfNode(node);
        var history = stream.Network?.NodeHistory(node, UnitSection.Onset(alerts));
        return history is null && alerts.Length == 0 && (stream.Network is not null || settings.Privacy.HidesInput)
            ? throw NotFound("node")
            : new(
                new(name, node), stream.CommunityOf(node) is { } community ? CommunityItem.Of(name, community) : null,
                HistoryItem.Of(history),
                Page(given, history?.PartnerCount ?? 0, history?.Partners ?? ((_, _) => []), stream.Gap));
    }

    public async Task<CommunityAnswer> CommunityAsync(Parameters given, CancellationToken cancellationToken)
    {
        var key = given.Required("community");
        var (stream, name) = await FindStreamAsync(given, cancellationToken);
        var community = stream.Community(key)
            ?? (stream.Network is null && !settings.Privacy.HidesInput ? new(key, 0, []) : throw NotFound("community"));
        var history = stream.Network?.CommunityHistory(community, UnitSection.Onset(stream.AlertsOfCommunity(community)));
        return new(
            CommunityItem.Of(name, community), HistoryItem.Of(history), history?.Partners(0, UsualLimit) ?? [],
            Page(given, community.Members, stream.Gap));
    }

    private static NoAnswerException NotFound(string what) => new(StatusCodes.Status404NotFound, $"there is no such {what}");

    private static int Limit(Parameters given) => given.Whole("limit", 1, LargestLimit) ?? UsualLimit;

    private IEnumerable<string> Gaps() => warnings.Now().Append(board.Reach.Notice).OfType<string>();

    private ApiPage<T> Page<T>(Parameters given, IEnumerable<T> all, string? gap) =>
        Page<T>(given, all.Count(), (skip, take) => [.. all.Skip(skip).Take(take)], gap);

    private ApiPage<T> Page<T>(Parameters given, int total, Func<int, int, T[]> items, string? gap)
    {
        var (skip, limit) = (given.Whole("cursor", 0, int.MaxValue - LargestLimit) ?? 0, Limit(given));
        var next = skip + limit < total ? (skip + limit).ToString(CultureInfo.InvariantCulture) : null;
        return new(items(skip, limit), total, next, [.. Gaps().Append(gap).OfType<string>()]);
    }

    private async Task<(StreamDetail Stream, string Name)> FindStreamAsync(Parameters given, CancellationToken cancellationToken)
    {
        var name = given.Required("stream");
        var stream = await lookups.StreamAsync(name, cancellationToken) ?? throw NotFound("stream");
        return (stream, stream.View.Name);
    }

    private async Task<(NameSearch Search, string? Gap)> SearchAsync(
        Parameters given, string limit, CancellationToken cancellationToken)
    {
        var text = given.Text("find") ?? "";
        if (given.Text("stream") is null)
        {
            return (board.Search(text, board.Streams().OrderBy(stream => stream.Name, StringComparer.Ordinal)),
                $"Without a stream, {limit}.");
        }

        var (stream, _) = await FindStreamAsync(given, cancellationToken);
        return (NameSearch.In(stream, text), stream.Gap);
    }
}
