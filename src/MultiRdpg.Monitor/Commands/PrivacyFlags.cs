using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>
/// The settings of privacy, for every command that reads ids. Each takes them from the environment too: a key that is set
/// must never be overlooked.
/// </summary>
internal static class PrivacyFlags
{
    private const string KeyFile = "--key-file", SmallestCommunity = "--smallest-community", Erase = "--erase";

    private static readonly Dictionary<string, string> Keys = new()
    {
        [KeyFile] = PrivacySettings.KeyFile,
        [SmallestCommunity] = PrivacySettings.SmallestCommunity,
        [Erase] = PrivacySettings.Erase,
    };

    /// <summary>Adds <c>--key-file</c>, unless the command has it.</summary>
    public static void AddKeyTo(Command command)
    {
        if (command.Options.All(flag => flag.Name != KeyFile))
        {
            command.Add(new Option<string>(KeyFile)
            {
                HelpName = "FILE",
                Description = "Ids become pseudonyms under the secret key in this file, or in MULTIRDPG_PRIVACY__KEY.",
            });
        }
    }

    public static void AddAllTo(Command command)
    {
        AddKeyTo(command);
        command.Add(new Option<string>(SmallestCommunity)
        {
            HelpName = "N",
            Description = "No output names a node, or a community with fewer members than this.",
        });
        command.Add(new Option<string[]>(Erase)
        {
            HelpName = "ID",
            Description = "Remove this person from every stream, the state and the pages. May be repeated.",
        });
    }

    /// <summary>The environment's settings of privacy, then the command's flags.</summary>
    public static IEnumerable<GivenSetting> Given(ParseResult parsed) =>
        EnvironmentSettings.Read(Environment.GetEnvironmentVariables())
            .Where(setting => setting.Key.StartsWith(PrivacySettings.Section, StringComparison.OrdinalIgnoreCase))
            .Concat(parsed.CommandResult.Command.Options.Where(flag => Keys.ContainsKey(flag.Name))
                .Select(flag => Flag.Given(parsed, flag, Keys[flag.Name])).OfType<GivenSetting>());

    /// <summary>For a command that has no other settings.</summary>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public static PrivacyPolicy Read(ParseResult parsed) => Guarded(WorkerSettings.Offline(Given(parsed))).Privacy;

    /// <summary>From here on, if the settings ask for it, no note or error on standard error quotes the input.</summary>
    public static WorkerSettings Guarded(WorkerSettings settings)
    {
        if (settings.Privacy.HidesInput)
        {
            UnquotedLines.GuardStandardError();
        }

        return settings;
    }
}
