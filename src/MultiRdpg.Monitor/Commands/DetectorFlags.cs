using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>A flag for each row of <see cref="DetectorSettings.All"/>, and <c>--json</c>. Flags are parsed as settings are.</summary>
internal sealed class DetectorFlags
{
    private readonly Dictionary<string, Option> _flags;

    public DetectorFlags()
    {
        Option[] shared = [Compute.Dimension, Compute.Exact, Compute.Seed];
        _flags = DetectorSettings.All.ToDictionary(
            setting => setting.Name, setting => Array.Find(shared, flag => flag.Name == setting.Flag) ?? Flag.Of(setting));
    }

    public ComputeFlags Compute { get; } = new();

    /// <summary>The flag of a property of <see cref="DetectorOptions"/>, for a command that takes only some.</summary>
    public Option this[string property] => _flags[property];

    public void AddTo(Command command)
    {
        foreach (var flag in _flags.Values)
        {
            command.Add(flag);
        }

        command.Add(Compute.Json);
    }

    /// <exception cref="UsageException">One line for each mistake.</exception>
    public DetectorOptions Read(ParseResult parsed) => WorkerSettings.Offline(Given(parsed)).Detector;

    /// <summary>The flags that were given, as the settings that they stand for. The command's <c>--zone</c> is among them.</summary>
    public IEnumerable<GivenSetting> Given(ParseResult parsed) =>
        _flags.Select(flag => Flag.Given(parsed, flag.Value, DetectorSettings.Key(flag.Key)))
            .Concat(parsed.CommandResult.Command.Options.Where(flag => flag.Name == "--zone")
                .Select(zone => Flag.Given(parsed, zone, Deployment.ZoneKey)))
            .OfType<GivenSetting>();
}
