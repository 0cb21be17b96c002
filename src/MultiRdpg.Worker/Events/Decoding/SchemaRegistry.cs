using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>The Schema Registry gave no verdict on a schema. The message may be valid, so it must be tried again.</summary>
internal sealed class RegistryUnavailableException(string message, Exception cause) : IOException(message, cause);

/// <summary>A registered schema.</summary>
/// <param name="Type">AVRO, JSON or PROTOBUF.</param>
/// <param name="Texts">The schemas that it refers to, each before those that need it, and last its own.</param>
internal sealed record RegisteredSchema(string Type, List<string> Texts);

/// <summary>
/// The two requests of a Schema Registry's REST API that a reader needs. Confluent's client is not used, because with
/// an authority of its own it does not check the host's name.
/// </summary>
internal sealed class SchemaRegistry : IDisposable
{
    private const int MaxReferences = 1000;

    // For a subject, a version and a schema that do not exist.
    private static readonly int[] NotFound = [40401, 40402, 40403];
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    private readonly RegistrySettings _settings;
    private readonly string _subject;
    private readonly HttpClient _http;

    /// <param name="settings">Where it is.</param>
    /// <param name="topic">Its subject lets the registry find the context that an id belongs to.</param>
    public SchemaRegistry(RegistrySettings settings, string topic)
    {
        (_settings, _subject) = (settings, $"{topic}-value");
        var handler = new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) };
        if (settings.CaLocation is { } path)
        {
            // Only the roots are replaced, so the framework still checks the name and the chain.
            var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust };
            policy.RevocationMode = X509RevocationMode.NoCheck;
            policy.CustomTrustStore.AddRange(RegistrySettings.Certificates(path));
            policy.ExtraStore.AddRange(policy.CustomTrustStore);
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        _http = new(handler) { Timeout = TimeSpan.FromSeconds(5), MaxResponseContentBufferSize = 16 << 20 };
        _http.DefaultRequestHeaders.Accept.ParseAdd("application/vnd.schemaregistry.v1+json, application/json");
        _http.DefaultRequestHeaders.Authorization = settings.UserInfo is { } user
            ? new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(user)))
            : null;
    }

    /// <summary>Null if the registry says that it has no such schema.</summary>
    /// <exception cref="RegistryUnavailableException">Try again.</exception>
    public RegisteredSchema? Find(int id)
    {
        // A registry may also take the subject for a filter, which fails where subjects are named after records.
        var found =
            Get($"schemas/ids/{id}?subject={Uri.EscapeDataString(_subject)}", mayBeForbidden: true) ?? Get($"schemas/ids/{id}");
        var texts = new List<string>();
        return found is null ? null
            : found.SchemaType is not (null or "AVRO") ? new(found.SchemaType, texts)
            : AddTexts(found, texts, seen: []) ? new("AVRO", texts)
            : null;
    }

    public void Dispose() => _http.Dispose();

    private bool AddTexts(Answer schema, List<string> texts, HashSet<Reference> seen)
    {
        foreach (var reference in (schema.References ?? []).Where(reference => seen.Count < MaxReferences && seen.Add(reference)))
        {
            var path = $"subjects/{Uri.EscapeDataString(reference.Subject ?? "")}/versions/{reference.Version}?deleted=true";
            if (Get(path) is not { } inner || !AddTexts(inner, texts, seen))
            {
                return false;
            }
        }

        texts.Add(schema.Schema!);
        return true;
    }

    private Answer? Get(string path, bool mayBeForbidden = false)
    {
        Exception? failure = null;
        foreach (var url in _settings.Url.Split(','))
        {
            try
            {
                using var response = _http.GetAsync(new Uri($"{url.TrimEnd('/')}/{path}")).GetAwaiter().GetResult();
                var answer = Parse(response);

                // Any other answer, a proxy's page or a wrong password included, says nothing about the message.
                var isForbidden = response.StatusCode == HttpStatusCode.Forbidden;
                return response.IsSuccessStatusCode && answer?.Schema is not null ? answer
                    : NotFound.Contains(answer?.ErrorCode ?? 0) || (mayBeForbidden && isForbidden) ? null
                    : throw new HttpRequestException(
                        $"HTTP {(int)response.StatusCode} {response.ReasonPhrase}, without a schema");
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException or IOException)
            {
                failure = error;
            }
        }

        var cause = failure is OperationCanceledException
            ? "no answer in 5 s"
            : failure!.GetBaseException().Message.ReplaceLineEndings(" ");
        throw new RegistryUnavailableException(
            $"the Schema Registry at {_settings.Url} gives no schema ({cause.TrimEnd('.', ' ')})", failure);
    }

    private static Answer? Parse(HttpResponseMessage response)
    {
        try
        {
            return JsonSerializer.Deserialize<Answer>(response.Content.ReadAsStream(), Json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Reference(string? Subject, int Version);

    private sealed record Answer(
        string? Schema, string? SchemaType, List<Reference>? References,
        [property: JsonPropertyName("error_code")] int ErrorCode);
}
