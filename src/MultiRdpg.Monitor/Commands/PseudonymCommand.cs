using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>pseudonym</c>: lets whoever holds the key look someone up.</summary>
internal static class PseudonymCommand
{
    public static Command Create()
    {
        var ids = new Argument<string[]>("ID")
        {
            Description = "Real ids; - reads them from standard input, one to a line.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("pseudonym", "Print the pseudonym of each id under your key, one to a line.") { ids }
            .WithExample("multirdpg pseudonym ann@example.com --key-file pseudonyms.key");
        var flags = new SettingFlags(command).WithConfig();
        command.SetAction(parsed =>
        {
            var pseudonyms = flags.ReadOffline(parsed).Privacy.Pseudonyms ?? throw new UsageException(
                $"{PrivacySettings.Key}: no key is given; pass --key-file FILE, or set MULTIRDPG_PRIVACY__KEY");
            foreach (var id in parsed.GetRequiredValue(ids).SelectMany(given => given == "-" ? Lines() : [given]))
            {
                Console.WriteLine(id == "" ? "" : pseudonyms.Of(id));
            }
        });
        return command;
    }

    private static IEnumerable<string> Lines()
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        while (input.ReadLine() is { } line)
        {
            yield return line.Trim();
        }
    }
}
