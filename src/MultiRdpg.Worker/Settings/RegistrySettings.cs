using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace MultiRdpg.Worker.Settings;

/// <summary>A Schema Registry. It is a class, not a record, so that printing it cannot show the password.</summary>
internal sealed class RegistrySettings
{
    public const string Section = "Events:SchemaRegistry";

    /// <summary>One or more, with commas between, and without credentials.</summary>
    public required string Url { get; init; }

    /// <summary>The user name, a colon and the password; null without authentication.</summary>
    public string? UserInfo { get; init; }

    /// <summary>A file with the certificate of the authority that signed the registry's.</summary>
    public string? CaLocation { get; init; }

    /// <summary>Null if none is named.</summary>
    public static RegistrySettings? Read(SettingReader reader)
    {
        // A mistake does not repeat the text, which may hold a password.
        var text =
            reader.Text($"{Section}:Url", "", text => text == "" || Parse(text).All(url => url?.Scheme is "http" or "https")
            ? null
            : "this is not a URL; write it like https://registry:8081");
        var urls = text == "" ? [] : Parse(text).OfType<Uri>().ToList();
        var plain = string.Join(',', urls.Select(url => url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped)));
        var user = reader.Text($"{Section}:Username", "", _ => null);
        var password = reader.Text($"{Section}:Password", "", _ => null);
        var authority = reader.Text(
            $"{Section}:CaLocation", "", path =>
                path == "" ? null : !File.Exists(path) ? "there is no such file" : ProblemWith(path));
        reader.Show($"{Section}:Url", plain);
        reader.Show($"{Section}:Password", password == "" ? "" : Secrets.Mask);
        return urls.Count == 0 ? null : new()
        {
            Url = plain,
            UserInfo = user != "" ? $"{user}:{password}" : urls[0].UserInfo is not "" and var given
                ? Uri.UnescapeDataString(given) : null,
            CaLocation = authority == "" ? null : authority,
        };
    }

    /// <summary>All that a PEM file holds, or the one of a DER file.</summary>
    public static X509Certificate2Collection Certificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : [X509CertificateLoader.LoadCertificateFromFile(path)];
    }

    private static string? ProblemWith(string path)
    {
        try
        {
            Certificates(path);
            return null;
        }
        catch (Exception unreadable) when (unreadable is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return "no certificate can be read from this file; give the authority's, as PEM";
        }
    }

    private static IEnumerable<Uri?> Parse(string text) => text.Split(',', StringSplitOptions.TrimEntries)
        .Select(part => Uri.TryCreate(part, UriKind.Absolute, out var url) ? url : null);
}
