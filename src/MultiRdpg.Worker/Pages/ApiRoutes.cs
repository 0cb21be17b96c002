using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using MultiRdpg.Formats;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Pages;

/// <summary>The API's paths and parameters. The same table checks a request and makes the OpenAPI description.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api", Description = $"{Prefix}/openapi.json";

    private const string TimeForm = "A date, or a time as RFC 3339 has it. Without an offset it is in the worker's Zone.";

    private static readonly OpenApiParameter[] Paging =
    [
        Number("limit", $"The most items of a page; by default {Api.UsualLimit}.", 1, Api.LargestLimit),
        Text("cursor", "The next of the page before."),
    ];

    private static readonly OpenApiParameter Stream = Text("stream", "The stream's name.", required: true);
    private static readonly OpenApiParameter InStream = Text("stream", "Only in this stream.");
    private static readonly OpenApiParameter Find = Text("find", "Only names that contain this, in any case.");

    private static readonly OpenApiParameter[] AlertFilters =
    [
        InStream,
        Text("node", "Only alerts that name this node."),
        Text("community", "Only alerts about the community with this id or name."),
        Text("from", $"Only alerts that were raised at this time or later. {TimeForm}"),
        Text("to", $"Only alerts whose onset is before this time. {TimeForm}"),
        Number("minScore", "Only alerts with at least this score.", 0, 100),
        Choice<AlertKind>("kind", "By default changes and recoveries, which is what the alerts topic holds."),
        Choice<Impact>("impact", "Only alerts with this impact."),
        Choice<AlertState>("state", "Only alerts in this state."),
        Choice<AlertOrder>("sort", "The newest first, which is the default, or the highest score."),
    ];

    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddSingleton<Api>()
        .AddRoutingCore()
        .ConfigureHttpJsonOptions(json =>
        {
            // The default encoder escapes < and &, so that no id reads as markup wherever an answer is pasted.
            (json.SerializerOptions.Encoder, json.SerializerOptions.NumberHandling) = (null, JsonNumberHandling.Strict);
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        })
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new() { Title = "MultiRdpg.Monitor", Version = "1", Description = "All that the pages show. It only reads." };

            // Relative to this description, so that a proxy may add a path.
            document.Servers = [new() { Url = ".." }];
            document.AddComponent("password", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "basic" });
            document.Security = [[], new() { [new("password", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void Map(IEndpointRouteBuilder routes)
    {
        var api = routes.ServiceProvider.GetRequiredService<Api>();
        Get("alerts", "Alerts in brief.", [.. AlertFilters, .. Paging], (given, _) => Task.FromResult(api.Alerts(given)));
        Get("alerts/{id}", "One alert, with its record.", [],
            (_, http) => api.AlertAsync($"{http.GetRouteValue("id")}", http.RequestAborted));
        Get("streams", "Streams in brief, by name.", [Find, .. Paging], (given, _) => Task.FromResult(api.Streams(given)));
        Get("stream", "One stream.", [Stream, .. Paging], (given, http) => api.StreamAsync(given, http.RequestAborted));
        Get("nodes", "Finds nodes.", [InStream, Find, .. Paging], (given, http) => api.NodesAsync(given, http.RequestAborted));
        Get(
            "node", "One node. For its alerts, ask /api/alerts.",
            [Stream, Text("node", "The node's id.", required: true), .. Paging],
            (given, http) => api.NodeAsync(given, http.RequestAborted));
        Get("communities", "Finds communities.", [InStream, Find, .. Paging],
            (given, http) => api.CommunitiesAsync(given, http.RequestAborted));
        Get(
            "community", "One community.", [Stream, Text("community", "Its id or its name.", required: true), .. Paging],
            (given, http) => api.CommunityAsync(given, http.RequestAborted));
        routes.MapOpenApi(Description);

        void Get<T>(string path, string summary, OpenApiParameter[] parameters, Func<Parameters, HttpContext, Task<T>> answer)
        {
            Delegate serve = (HttpContext http) => AnswerAsync(http, parameters, () => answer(api.ParametersOf(http), http));
            routes.MapMethods($"{Prefix}/{path}", [HttpMethods.Head], serve).ExcludeFromDescription();
            routes.MapGet($"{Prefix}/{path}", serve).WithName(path.Replace("s/{id}", "", StringComparison.Ordinal))
                .WithSummary(summary).WithTags("MultiRdpg").Produces<T>()
                .Produces<ApiError>(StatusCodes.Status400BadRequest).Produces<ApiError>(StatusCodes.Status401Unauthorized)
                .Produces<ApiError>(StatusCodes.Status404NotFound).Produces<ApiError>(StatusCodes.Status503ServiceUnavailable)
                .AddOpenApiOperationTransformer((operation, _, _) =>
                {
                    var id = Text("id", "The alert's id.", required: true);
                    id.In = ParameterLocation.Path;
                    operation.Parameters = [.. path.EndsWith("{id}", StringComparison.Ordinal) ? [id] : parameters];
                    return Task.CompletedTask;
                });
        }
    }

    public static Task RefuseAsync(HttpContext http, int status, string reason) =>
        Results.Json(new ApiError(reason), statusCode: status).ExecuteAsync(http);

    private static async Task AnswerAsync<T>(HttpContext http, OpenApiParameter[] parameters, Func<Task<T>> answer)
    {
        try
        {
            // A misspelt filter would otherwise give everything.
            var known = parameters.Select(parameter => parameter.Name).ToList();
            if (http.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            {
                var names = string.Join(", ", known.DefaultIfEmpty("none"));
                throw new UsageException($"{Excerpt.Of(unknown)} is no parameter here; there are {names}");
            }

            await http.Response.WriteAsJsonAsync(await answer(), http.RequestAborted);
        }
        catch (Exception refusal) when (refusal is UsageException or NoAnswerException)
        {
            await RefuseAsync(http, (refusal as NoAnswerException)?.Status ?? StatusCodes.Status400BadRequest, refusal.Message);
        }
    }

    private static OpenApiParameter Text(string name, string description, bool required = false) =>
        Parameter(name, description, new() { Type = JsonSchemaType.String }, required);

    private static OpenApiParameter Number(string name, string description, int least, int most) =>
        Parameter(name, description, new() { Type = JsonSchemaType.Integer, Minimum = $"{least}", Maximum = $"{most}" });

    private static OpenApiParameter Choice<T>(string name, string description)
        where T : struct, Enum => Parameter(name, description, new()
        {
            Type = JsonSchemaType.String,
            Enum = [.. Enum.GetValues<T>().Select(value => (JsonNode)Parameters.Word(value))],
        });

    private static OpenApiParameter Parameter(string name, string description, OpenApiSchema schema, bool required = false) =>
        new() { Name = name, In = ParameterLocation.Query, Description = description, Schema = schema, Required = required };
}
