using System.Net;
using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Settings;

/// <summary>What the worker serves, and to whom. A class and not a record, whose text would hold the password.</summary>
internal sealed class HttpSettings
{
    public const string PasswordKey = "Http:Password";

    /// <summary>The header of a result that holds <see cref="Address"/>, so that other workers can link to this one.</summary>
    public const string AddressHeader = "multirdpg_pages";

    public HttpSettings(SettingReader reader)
    {
        var listen = reader.Text("Http:Listen", "127.0.0.1:9464", text => Endpoint(text) is null
            ? $"{Excerpt.Of(text)} is not an address to listen on; write it like 127.0.0.1:9464, "
                + $"or 0.0.0.0:9464 for all interfaces"
            : null);
        Listen = Endpoint(listen)!;
        Pages = reader.Switch("Http:Pages", true);
        Password = reader.Secret(PasswordKey);
        var url = reader.Text("Http:PublicUrl", "", text => text.Length == 0 || IsBaseUrl(text)
            ? null
            : "is not an address for links; write it like https://example.com/multirdpg, without a login, ? or #");
        PublicUrl = url.Length == 0 ? null : new Uri(url).AbsoluteUri.TrimEnd('/');
        Summaries = reader.SwitchOrAuto("Metrics:Summaries") ?? (Pages && Password is null);
    }

    public IPEndPoint Listen { get; }

    public bool Pages { get; }

    public string? Password { get; }

    /// <summary>Where people reach the pages, without a final slash. Null for the worker's own address.</summary>
    public string? PublicUrl { get; }

    /// <summary>Where people reach this worker, without a final slash. It is set once the port is known.</summary>
    public string? Address { get; set; }

    /// <summary>Whether alerts' summaries, and so node ids, are in the metrics.</summary>
    public bool Summaries { get; }

    public static bool IsBaseUrl(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" };

    private static IPEndPoint? Endpoint(string text)
    {
        var colon = text.LastIndexOf(':');
        var address = text[..Math.Max(0, colon)] switch
        {
            "localhost" => IPAddress.Loopback,
            "" or "*" => IPAddress.Any,
            var host => IPAddress.TryParse(host, out var parsed) ? parsed : null,
        };
        return colon >= 0 && address is not null && ushort.TryParse(text.AsSpan(colon + 1), out var port)
            ? new(address, port)
            : null;
    }
}
