using System.Globalization;
using System.Text.Json.Nodes;
using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Settings;

/// <summary>
/// Turns what the user gave into values. It notes each mistake and carries on with the default, so that all are reported
/// together, and it remembers what was asked for, so that the rest is known to be misspelt.
/// </summary>
/// <param name="given">Of two with the same key, the later wins.</param>
/// <param name="mistakes">Receives one line for each.</param>
internal sealed class SettingReader(IReadOnlyList<GivenSetting> given, List<string> mistakes)
{
    private readonly List<string> _known = [];
    private readonly HashSet<GivenSetting> _inFreeSections = [];

    /// <summary>The values read so far, in the shape of a settings file.</summary>
    public JsonObject Shown { get; } = [];

    public string Text(string key, string fallback, Func<string, string?> problemWith)
    {
        var text = Find(key) ?? fallback;
        if (problemWith(text) is { } problem)
        {
            Refuse(key, problem);
            text = fallback;
        }

        Show(key, text);
        return text;
    }

    /// <summary>A value whose parser explains a mistake by throwing a <see cref="UsageException"/>.</summary>
    public T Parsed<T>(string key, string fallbackText, T fallback, Func<string, T> parse)
    {
        var text = Find(key);
        Show(key, text ?? fallbackText);
        try
        {
            return text is null ? fallback : parse(text);
        }
        catch (UsageException mistake)
        {
            Refuse(key, mistake.Message.TrimEnd('.'));
            return fallback;
        }
    }

    public long Whole(string key, long fallback, long least = long.MinValue, long most = long.MaxValue) => Read(
        key,
        fallback,
        text => ParseWhole(text, least, most),
        least == long.MinValue ? "a whole number" : $"a whole number from {least} to {most}",
        number => number);

    public int Count(string key, int fallback, int least = 1, int most = int.MaxValue) => (int)Whole(key, fallback, least, most);

    /// <summary>Null stands for <c>auto</c>.</summary>
    public int? CountOrAuto(string key, int least, int most, int? fallback = null)
    {
        const long Auto = long.MinValue;
        var count = Read(
            key,
            fallback ?? Auto,
            text => text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? Auto : ParseWhole(text, least, most),
            $"auto or a whole number from {least} to {most}",
            number => number == Auto ? (JsonNode)"auto" : number);
        return count == Auto ? null : (int)count;
    }

    public double Number(string key, double fallback) => Read(
        key,
        fallback,
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null,
        "a number such as 0.25",
        number => number);

    public bool Switch(string key, bool fallback) =>
        Read(key, fallback, text => bool.TryParse(text, out var on) ? on : null, "true or false", on => on);

    /// <summary>A JSON array, a repeated flag, or text with commas between the items. The default is empty.</summary>
    public IReadOnlyList<string> List(string key, IReadOnlyList<string>? fallback = null)
    {
        var split = Find(key)?.Split(',', StringSplitOptions.TrimEntries);
        var items = Last(key)?.Items ?? split ?? fallback ?? [];
        Show(key, new JsonArray([.. items.Select(item => JsonValue.Create(item))]));
        return items;
    }

    /// <summary>Null stands for <c>auto</c>, the default.</summary>
    public bool? SwitchOrAuto(string key)
    {
        var text =
            Text(key, "auto", given => given.Equals("auto", StringComparison.OrdinalIgnoreCase) || bool.TryParse(given, out _)
            ? null
            : $"{Excerpt.Of(given)} is not true, false or auto");
        if (!bool.TryParse(text, out var on))
        {
            return null;
        }

        Show(key, on);
        return on;
    }

    /// <summary>Null if it is not given. It is shown masked.</summary>
    public string? Secret(string key)
    {
        var secret = Find(key);

        // An empty Kubernetes Secret or an unset shell variable would otherwise turn the guard off in silence.
        if (secret is null && Last(key)?.Place.StartsWith(EnvironmentSettings.Prefix, StringComparison.OrdinalIgnoreCase) == true)
        {
            Refuse(key, "is empty; give it a value, or remove the variable");
        }

        Show(key, secret is null ? "" : Secrets.Mask);
        return secret;
    }

    public TimeSpan Length(string key, TimeSpan fallback) =>
        Read(key, fallback, Duration.Parse, "a length of time such as 30s, 10m, 6h or 90d", length => Duration.Spell(length));

    public T Choice<T>(string key, T fallback)
        where T : struct,
            Enum => Read(key, fallback, KebabCase.Member<T>, KebabCase.Choices<T>(), member => KebabCase.Of(member));

    /// <summary>Everything in a section whose keys are not ours to list, each under its name inside the section.</summary>
    public List<GivenSetting> FreeSection(string section)
    {
        _known.Add(section + ":");
        var inside = given.Where(setting => setting.Key.StartsWith(section + ":", StringComparison.OrdinalIgnoreCase)).ToList();
        _inFreeSections.UnionWith(inside);
        return inside.ConvertAll(setting => setting with { Key = setting.Key[(section.Length + 1)..] });
    }

    /// <summary>The numbers of the entries of a list of objects, in order.</summary>
    public IEnumerable<int> IndicesIn(string list) => given
        .Select(setting => setting.Key.Split(':') is [var name, var index, _, ..] && Same(name, list)
            ? (int?)ParseWhole(index, 0, int.MaxValue)
            : null)
        .OfType<int>().Distinct().Order();

    public bool IsGiven(string key) => !string.IsNullOrWhiteSpace(Last(key)?.Value);

    public void Refuse(string key, string problem) => mistakes.Add($"{Last(key)?.Place ?? key}: {problem}");

    public void Refuse(GivenSetting setting, string problem) => mistakes.Add($"{setting.Place}: {problem}");

    public void Show(string key, JsonNode value)
    {
        var names = key.Split(':');
        names[..^1].Aggregate(Shown, (section, name) => (section[name] ??= new JsonObject()).AsObject())[names[^1]] = value;
    }

    /// <summary>Refuses every key that nothing has asked for. Its value is not repeated, since it may be a secret.</summary>
    public void RefuseUnknown()
    {
        foreach (var setting in given.Where(
            setting => !_inFreeSections.Contains(setting) && !_known.Exists(key => Same(key, setting.Key))))
        {
            if (_known.Find(key => key.StartsWith(setting.Key + ":", StringComparison.OrdinalIgnoreCase)) is not { } inner)
            {
                Refuse(setting, $"no such setting; {Nearest(setting) ?? "run --show-settings lists them all"}");
            }
            else if (!string.IsNullOrEmpty(setting.Value))
            {
                var example = Spell(inner.EndsWith(':') ? inner + "client.id" : inner, setting);
                Refuse(setting, $"is a section, not a value; set its keys, such as {example}");
            }
        }
    }

    private static string Plain(string key) => string.Concat(key.Where(letter => letter is not ('_' or '-'))).ToLowerInvariant();

    private static bool Same(string key, string other) => Plain(key) == Plain(other);

    // Tools that write JSON, Helm among them, spell large whole numbers like 1e+07.
    private static long? ParseWhole(string text, long least, long most) =>
        long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : null;

    private static string Spell(string key, GivenSetting like) =>
        like.Place.StartsWith(EnvironmentSettings.Prefix, StringComparison.OrdinalIgnoreCase)
            && !like.Place.Contains(':', StringComparison.Ordinal)
            ? EnvironmentSettings.Prefix + key.Replace(":", "__", StringComparison.Ordinal).Replace('.', '_').ToUpperInvariant()
            : key;

    private string? Nearest(GivenSetting setting)
    {
        var typed = Plain(setting.Key);
        var keys = _known.Where(key => !key.EndsWith(':')).ToList();
        var nearest = keys.Find(key => EditDistance.Of(typed, Plain(key)) <= 2)
            ?? keys.Find(key => Same(key.Split(':')[^1], typed.Split(':')[^1]));
        return nearest is null ? null : $"did you mean {Spell(nearest, setting)}?";
    }

    private GivenSetting? Last(string key) => given.LastOrDefault(setting => Same(key, setting.Key));

    private string? Find(string key)
    {
        _known.Add(key);
        return Last(key)?.Value?.Trim() is { Length: > 0 } text ? text : null;
    }

    private T Read<T>(string key, T fallback, Func<string, T?> parse, string expected, Func<T, JsonNode> show)
        where T : struct
    {
        var text = Find(key);
        var value = text is null ? fallback : parse(text);
        if (value is null)
        {
            Refuse(key, $"{Excerpt.Of(text)} is not {expected}");
        }

        Show(key, show(value ?? fallback));
        return value ?? fallback;
    }
}
