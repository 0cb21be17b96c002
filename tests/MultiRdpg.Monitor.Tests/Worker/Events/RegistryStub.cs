using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>The requests of a Schema Registry's REST API that a reader needs, on loopback and behind a password.</summary>
internal sealed class RegistryStub : IAsyncDisposable
{
    public const string Password = "s3cret-word";

    private readonly WebApplication _app;

    private RegistryStub(
        IDictionary<int, (string Type, string Schema)> schemas, X509Certificate2? certificate,
        X509Certificate2Collection? sentRoots)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.Listen(
            IPAddress.Loopback, 0, listen => _ = certificate is null ? listen : listen.UseHttps(new HttpsConnectionAdapterOptions
            {
                ServerCertificate = certificate,
                ServerCertificateChain = sentRoots,
            })));
        _app = builder.Build();
        _app.Run(context =>
        {
            var isLoggedIn = context.Request.Headers.Authorization == $"Basic {Convert.ToBase64String("reader:s3cret-word"u8)}";
            (context.Response.StatusCode, var body) = context.Request.Path.Value!.Split('/') switch
            {
                _ when IsDown => (503, (object)new { error_code = 50003, message = "Unavailable" }),
                _ when !isLoggedIn => (401, new { error_code = 401, message = "Unauthorized" }),
                ["", "subjects", "shared", "versions", var id] => (200, new { schema = schemas[int.Parse(id, null)].Schema }),
                ["", "schemas", "ids", var id] => schemas.TryGetValue(int.Parse(id, null), out var found)
                    && (Subject is null || context.Request.Query["subject"] == Subject)
                    ? (200, new
                    {
                        schemaType = found.Type,
                        schema = found.Schema,
                        references = References.Select(version => new { name = "Shared", subject = "shared", version }),
                    })
                    : (404, new { error_code = 40403, message = "Schema not found" }),
                _ => (404, new { error_code = 404, message = "HTTP 404 Not Found" }),
            };
            return context.Response.WriteAsJsonAsync(body);
        });
    }

    public bool IsDown { get; set; }

    /// <summary>If set, ids are found only with this subject, like those of a context.</summary>
    public string? Subject { get; set; }

    /// <summary>The ids of the schemas that every other refers to.</summary>
    public int[] References { get; set; } = [];

    /// <summary>With the credentials in it.</summary>
    public string Url => _app.Urls.First().Replace("//", $"//reader:{Password}@", StringComparison.Ordinal);

    public static async Task<RegistryStub> StartAsync(
        IDictionary<int, (string Type, string Schema)> schemas, X509Certificate2? certificate = null,
        X509Certificate2Collection? sentRoots = null)
    {
        var stub = new RegistryStub(schemas, certificate, sentRoots);
        await stub._app.StartAsync(TestContext.Current.CancellationToken);
        return stub;
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
