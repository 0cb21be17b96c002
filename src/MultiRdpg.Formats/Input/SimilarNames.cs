using System.Globalization;
using System.Text.RegularExpressions;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Input;

/// <summary>Notes the first two names that differ only by a likely typo, since each is kept as written.</summary>
internal static partial class SimilarNames
{
    // Enough to catch a systematic difference, at a cost that does not grow with it.
    private const int Examined = 20_000;

    /// <param name="names">Distinct node ids or stream names.</param>
    /// <param name="things">What they name, in the plural.</param>
    /// <param name="file">Their file.</param>
    public static void Note(IReadOnlyCollection<string> names, string things, InputFile file)
    {
        if (names.TakeLast(Examined).FirstOrDefault(name => ListMark(name) is not null) is { } list)
        {
            file.Note($"{Excerpt.Of(list)} looks like a list, but is taken as one name; "
                + (file.Kind == FileKind.Table ? $"pass --split \"{ListMark(list)}\" to give" : "give") + " each its own edge");
        }

        var withPorts = names.Take(Examined).Select(name => WithPort().Match(name)).Where(match => match.Success);
        if (withPorts.GroupBy(match => match.Groups[1].Value).FirstOrDefault(host => host.Count() > 3) is { } busy)
        {
            file.Note($"{Excerpt.Of(busy.First().Value)} has a port, so each connection is a node; for hosts, "
                + "pass --extract 'source=(.+):' --extract 'target=(.+):'");
        }

        // "é" may also be written as "e" and a combining accent, and the two look the same.
        if (names.Take(Examined).FirstOrDefault(Combining().IsMatch) is { } decomposed
            && new Regex($@"^{Combining().Replace(Regex.Escape(decomposed), @"\P{IsBasicLatin}")}\z") is var composed
            && names.Take(Examined).FirstOrDefault(composed.IsMatch) is { } twin)
        {
            file.Note($"accents are kept as written, so {Excerpt.Of(twin)} and {Excerpt.Of(decomposed)} are two {things}");
        }

        var seen = new Dictionary<string, string>();
        var words = new List<string>();
        foreach (var name in names.Take(Examined))
        {
            var plain = Plain(name.Count('<') == 1 ? BareAddress(name) : name);
            var number = plain.AsSpan().ContainsAnyInRange('0', '9') ? TimeUnit.Number(plain) : null;
            var key = number?.ToString("G29", CultureInfo.InvariantCulture) ?? plain;
            if (!seen.TryAdd(key, name))
            {
                file.Note($"names are kept as written, so {Excerpt.Of(seen[key])} and {Excerpt.Of(name)} are two {things}");
                return;
            }

            if (number is null)
            {
                words.Add(name);
            }
        }

        if (words is [_] or [_, _] && names.Count >= 4 * words.Count + 2)
        {
            file.Note($"the {things} are numbers, but for {string.Join(" and ", words.Select(word => Excerpt.Of(word)))}");
        }
    }

    /// <summary>What separates the items of a name that is a list of addresses, or one as Python prints it, else null.</summary>
    public static string? ListMark(string name) =>
        AddressList().Match(name) is { Success: true } match ? match.Groups[1].Value : null;

    [GeneratedRegex("""^(?:[^@]+@[^@;,]+(?=[;,][^@]+@)|\[['"].*?['"](?=,))([;,])""")]
    private static partial Regex AddressList();

    [GeneratedRegex(@"^([0-9]{1,3}(?:\.[0-9]{1,3}){3}|\[[0-9a-fA-F:]+\]):[0-9]{5}\z")]
    private static partial Regex WithPort();

    [GeneratedRegex(@"\p{L}\p{IsCombiningDiacriticalMarks}+")]
    private static partial Regex Combining();

    /// <summary>Matches <c>Ann Lee &lt;ann@example.org&gt;</c>.</summary>
    [GeneratedRegex(@"<([^<>@\s]+@[^<>\s]+)>$")]
    public static partial Regex NamedAddress();

    public static string BareAddress(string name) =>
        NamedAddress().Match(name) is { Success: true } named ? named.Groups[1].Value : name;

    private static string Plain(string name) => new string(Array.ConvertAll(name.ToCharArray(), letter => letter switch
    {
        >= '！' and <= '～' => (char)(letter - '！' + '!'),
        _ => char.IsWhiteSpace(letter) || letter == '\0' ? ' ' : letter,
    })).ToLowerInvariant().Trim().TrimEnd('.');
}
