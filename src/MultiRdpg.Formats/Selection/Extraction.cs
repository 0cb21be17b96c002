using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Selection;

/// <summary>One <c>--extract</c>: a pattern whose matches stand for a role's value.</summary>
internal sealed class Extraction
{
    private static readonly string[] Roles =
        ["time", "source", "target", "weight", "stream", "id", "parent", "source-community", "target-community"];

    // One match takes linear time, but each of very many may read on to the end of a long value.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Regex _pattern;

    /// <exception cref="UsageException">The text is not a role and a pattern that matches in linear time.</exception>
    public Extraction(string text)
    {
        if (text.Split('=', 2) is not [var role, { Length: > 0 } pattern]
            || !Roles.Contains(Role = role.Trim().ToLowerInvariant()))
        {
            throw new UsageException($"--extract: cannot use {Excerpt.Of(text)}; "
                + $"give one of {string.Join(", ", Roles)} and a pattern, as in 'target=<@(\\w+)>'.");
        }

        try
        {
            _pattern = new(pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant, Patience);
        }
        catch (RegexParseException mistake)
        {
            throw new UsageException(
                $"--extract: {Excerpt.Of(pattern)} is not a regular expression ({mistake.Error}, at character {mistake.Offset}); "
                + "mend it, and put it in single quotes.");
        }
        catch (NotSupportedException)
        {
            throw new UsageException(
                $"--extract: {Excerpt.Of(pattern)} could take too long on some text; leave out lookarounds, backreferences "
                + "and large counts, and put the id in a group, as in '<@(\\w+)>'.");
        }
    }

    public string Role { get; }

    /// <summary>What is wrong with a value on which a pattern gave up.</summary>
    public static string TooSlow =>
        "a pattern of --extract takes too long on this value; shorten the value, or simplify the pattern";

    /// <summary>Each match, or the first of its groups that took part. Empty ones are left out.</summary>
    /// <exception cref="RegexMatchTimeoutException">See <see cref="TooSlow"/>.</exception>
    public IEnumerable<string> Matches(string text)
    {
        var started = TimeProvider.System.GetTimestamp();
        for (var match = _pattern.Match(text); match.Success; match = match.NextMatch())
        {
            if (TimeProvider.System.GetElapsedTime(started) > Patience)
            {
                throw new RegexMatchTimeoutException();
            }

            if ((match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) ?? match) is { Length: > 0 } found)
            {
                yield return found.Value;
            }
        }
    }

    public override string ToString() => $"{Role}={_pattern}";
}
