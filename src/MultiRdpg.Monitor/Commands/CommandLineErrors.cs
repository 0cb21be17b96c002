using System.CommandLine;
using System.CommandLine.Parsing;
using MultiRdpg.Formats;

namespace MultiRdpg.Monitor.Commands;

/// <summary>What is wrong with a command line, one line for each mistake, each with the way out.</summary>
internal static class CommandLineErrors
{
    public static List<string> Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.Action is { ClearsParseErrors: true } && (command is not RootCommand || parsed.UnmatchedTokens.Count == 0))
        {
            return [];
        }

        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
        {
            var names = command.Subcommands.Select(known => known.Name).ToList();
            return [$"\"{word}\" is not a command; {Suggestion(word, names) ?? $"use one of {string.Join(", ", names)}"}"];
        }

        // An unknown option, or one taken for another's value, throws the rest of the line out of step.
        // The parser's own errors would then only mislead.
        var seeHelp = command is RootCommand ? "see multirdpg --help" : $"see multirdpg {command.Name} --help";
        var options = command.Options.Select(option => option.Name).Append("--help").ToList();
        var withoutValue = parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(flag => flag.Tokens.Any(token => options.Contains(token.Value.Split('=')[0])));
        List<string> unknown =
        [
            .. withoutValue.Select(flag => $"{flag.Option.Name} needs a value; {seeHelp}"),
            .. UnknownOptions(parsed).Except(options)
                .Select(name => $"{name} is not an option of {command.Name}; {Suggestion(name, options) ?? seeHelp}"),
        ];
        return unknown.Count > 0 ? unknown : [.. parsed.Errors.Select(error => Describe(error, seeHelp)).Distinct()];
    }

    // The parser would take these for file names or values. What follows "=" is cut off, since it may be a secret.
    private static IEnumerable<string> UnknownOptions(ParseResult parsed)
    {
        var values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens)
            .Select(token => token.Value);
        return parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value)
            .Where(text => text is ['-', '-', ..] || (text is ['-', _, ..] && !values.Contains(text)))
            .Select(text => text.Split('=')[0])
            .Distinct();
    }

    private static string Describe(ParseError error, string seeHelp)
    {
        var message = error.Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal).TrimEnd('.');
        return error.SymbolResult switch
        {
            OptionResult { IdentifierTokenCount: > 0, Tokens: [] } flag => $"{flag.Option.Name} needs a value; {seeHelp}",
            OptionResult { IdentifierTokenCount: > 1 } flag when message.Contains("single argument", StringComparison.Ordinal) =>
                $"{flag.Option.Name} is given more than once; keep one",
            OptionResult { Tokens: [var value] } flag when message.StartsWith("Cannot parse", StringComparison.Ordinal) =>
                $"{flag.Option.Name}: \"{value.Value}\" is not {Expected(flag.Option.ValueType)}; {seeHelp}",
            ArgumentResult { Tokens: [] } missing =>
                $"<{missing.Argument.HelpName ?? missing.Argument.Name}> is missing; {seeHelp}",
            _ => message.Contains(';', StringComparison.Ordinal) ? message : $"{message}; {seeHelp}",
        };
    }

    private static string Expected(Type type) => Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type) switch
    {
        TypeCode.Int32 or TypeCode.Int64 when !type.IsEnum => "a whole number in range",
        TypeCode.Double => "a number",
        _ => "a value that it takes",
    };

    private static string? Suggestion(string typed, IEnumerable<string> known)
    {
        var nearest = known.MinBy(name => EditDistance.Of(typed, name));
        return nearest is not null && EditDistance.Of(typed, nearest) <= Math.Min(2, typed.Length / 2)
            ? $"did you mean {nearest}?"
            : null;
    }
}
