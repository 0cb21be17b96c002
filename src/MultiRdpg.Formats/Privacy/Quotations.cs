using System.Text.RegularExpressions;

namespace MultiRdpg.Formats.Privacy;

/// <summary>Takes the user's text out of a message, which has it in an <see cref="Excerpt"/>.</summary>
internal static partial class Quotations
{
    public const string Gap = "…";

    public static string Remove(string message) => Address().Replace(Quoted().Replace(message, $"\"{Gap}\""), Gap);

    // From a line's first quote to its last, because an id may itself hold quotes.
    [GeneratedRegex("\"[^\n]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"[\w.+-]+@[\w-]+(\.[\w-]+)+", RegexOptions.NonBacktracking)]
    private static partial Regex Address();
}
