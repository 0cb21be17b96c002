using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The example command lines that close each command's help.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, List<string>> ByCommand = [];

    /// <summary>Adds one example; call it again for more.</summary>
    public static T WithExample<T>(this T command, string commandLine)
        where T : Command
    {
        ByCommand.GetOrCreateValue(command).Add(commandLine);
        return command;
    }

    public static IReadOnlyList<string> Of(Command command) => ByCommand.GetOrCreateValue(command);

    public static void ShowIn(HelpOption help) => help.Action = new HelpWithExamples();

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            // The list of commands would show every argument as required; each command's own help tells them apart.
            foreach (var argument in parseResult.CommandResult.Command.Subcommands.SelectMany(command => command.Arguments))
            {
                argument.Hidden = true;
            }

            var exitCode = new HelpAction().Invoke(parseResult);
            if (Of(parseResult.CommandResult.Command) is [_, ..] examples)
            {
                var output = parseResult.InvocationConfiguration.Output;
                output.WriteLine(examples.Count == 1 ? "Example:" : "Examples:");
                output.WriteLine(string.Join(output.NewLine, examples.Select(example => $"  {example}")));
            }

            return exitCode;
        }
    }
}
