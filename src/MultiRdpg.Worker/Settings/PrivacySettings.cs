using System.Text;
using System.Text.Json.Nodes;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

/// <summary>The section <c>Privacy</c>, and what it does to the detector's options, in which users write real ids.</summary>
internal static class PrivacySettings
{
    public const string Section = "Privacy";
    public const string Key = "Privacy:Key", KeyFile = "Privacy:KeyFile";
    public const string SmallestCommunity = "Privacy:SmallestCommunity", Erase = "Privacy:Erase";

    private const int LongestKeyFile = 4096;

    /// <param name="reader">The settings.</param>
    /// <param name="patternsFor">As <see cref="PrivacyPolicy.PatternsFor"/>.</param>
    public static PrivacyPolicy Read(SettingReader reader, Func<string, IReadOnlyList<string>> patternsFor)
    {
        var pseudonyms = ReadKey(reader) is { } key ? new Pseudonyms(key) : null;
        var smallest = reader.Count(SmallestCommunity, 0, least: 0);
        if (smallest == 1)
        {
            reader.Refuse(SmallestCommunity, "a community of 1 is a person; give 2 or more, or 0 to name nodes");
        }

        var erased = reader.List(Erase);
        reader.Show(Erase, Masked(erased));
        if (erased.Any(id => id == "" || id.Contains('*', StringComparison.Ordinal)))
        {
            reader.Refuse(Erase, "must be a list of whole ids, none of them empty; for a pattern with *, use --ignore");
        }

        return pseudonyms is null && smallest == 0 && erased.Count == 0 ? PrivacyPolicy.None : new()
        {
            Pseudonyms = pseudonyms,
            SmallestCommunity = smallest,
            Erased = erased.Select(id => pseudonyms?.Of(id) ?? id).ToHashSet(StringComparer.Ordinal),
            PatternsFor = patternsFor,
        };
    }

    /// <summary>
    /// The options for a detector that gets stored ids. Those that must not be shown are left out of their text.
    /// </summary>
    public static DetectorOptions Apply(PrivacyPolicy policy, DetectorOptions given, SettingReader reader, string section)
    {
        if (!policy.HidesInput)
        {
            return given;
        }

        var (ignoreKey, muteKey) = ($"{section}:{nameof(given.Ignore)}", $"{section}:{nameof(given.Mute)}");
        reader.Show(ignoreKey, Masked(given.Ignore));
        reader.Show(muteKey, Masked(given.Mute));
        var hasKey = policy.Pseudonyms is not null;
        if (hasKey && reader.IsGiven(muteKey) && given.Mute.Any(rule => NodeOf(rule) is not "*" and var node && IsPattern(node)))
        {
            reader.Refuse(muteKey, "with a key the detector sees only pseudonyms, which no pattern matches; list whole ids");
        }

        string[] ignore = [.. given.Ignore.Where(id => !hasKey || !IsPattern(id)).Select(policy.Stored).Union(policy.Erased)];
        string[] mute =
        [
            .. given.Mute.Select(rule => IsPattern(NodeOf(rule)) ? rule : $"{rule.Split('=')[0]}={policy.Stored(NodeOf(rule))}"),
        ];
        return given with
        {
            SmallestCommunity = policy.SmallestCommunity,
            Ignore = OptionText.ShownAs(ignore.AsReadOnly(), [.. ignore.Where(policy.MayName)]),
            Mute = OptionText.ShownAs(mute.AsReadOnly(), [.. mute.Where(rule => policy.MayName(NodeOf(rule)))]),
            CommunityTable = given.CommunityTable is { } table
                ? OptionText.ShownAs(policy.Admit(table, []), OptionText.Values(given, nameof(given.Communities)))
                : null,
        };
    }

    public static bool IsPattern(string id) => id.Contains('*', StringComparison.Ordinal);

    private static string NodeOf(string muteRule) => muteRule.Split('=', 2)[^1];

    private static JsonArray Masked(IEnumerable<string> ids) => new([.. ids.Select(_ => JsonValue.Create(Secrets.Mask))]);

    private static byte[]? ReadKey(SettingReader reader)
    {
        var (text, fromFile) = (reader.Secret(Key), reader.Parsed<byte[]?>(KeyFile, "", null, ReadKeyFile));
        var key = text is null ? fromFile : Encoding.UTF8.GetBytes(text);
        if (text is not null && fromFile is not null)
        {
            reader.Refuse(KeyFile, $"{Key} is given too; keep one of them");
        }
        else if (key?.Length < Pseudonyms.ShortestKey)
        {
            reader.Refuse(
                text is null ? KeyFile : Key,
                $"a key has at least {Pseudonyms.ShortestKey} characters; make one with openssl rand -hex 32");
        }

        return key;
    }

    // The message does not repeat the path, in case the key itself was given in its place.
    private static byte[] ReadKeyFile(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var bytes = new byte[LongestKeyFile + 1];
            var key = bytes.AsSpan(0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
            return key.Length > LongestKeyFile
                ? throw new UsageException($"the file has over {LongestKeyFile} bytes; name a file that holds only the key")
                : (key.StartsWith(Encoding.UTF8.Preamble) ? key[Encoding.UTF8.Preamble.Length..] : key)
                    .Trim(" \t\r\n"u8).ToArray();
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException("the file does not exist or cannot be read; name a file that holds the key");
        }
    }
}
