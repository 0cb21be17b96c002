using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>
/// A flag for each row of <see cref="DetectorSettings.All"/>, and <c>--json</c>. Flags are parsed as settings are.
/// </summary>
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

        PrivacyFlags.AddAllTo(command);
        command.Add(Compute.Json);
    }

    /// <exception cref="UsageException">One line for each mistake.</exception>
    public DetectorOptions Read(ParseResult parsed) => Settings(parsed, config: null).Detector;

    /// <summary>For a command without brokers: a worker's settings file, if one is named, and then the flags.</summary>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public WorkerSettings Settings(ParseResult parsed, string? config)
    {
        var mistakes = new List<string>();
        List<GivenSetting> given = [.. config is null ? [] : SettingsFile.Read(config, mistakes), .. Given(parsed)];
        return PrivacyFlags.Guarded(WorkerSettings.Offline(given, mistakes));
    }

    /// <summary>The flags that were given, as the settings that they stand for. The zone and privacy are among them.</summary>
    public IEnumerable<GivenSetting> Given(ParseResult parsed) =>
        _flags.Select(flag => Flag.Given(parsed, flag.Value, DetectorSettings.Key(flag.Key)))
            .Concat(parsed.CommandResult.Command.Options.Where(flag => flag.Name == "--zone")
                .Select(zone => Flag.Given(parsed, zone, Deployment.ZoneKey)))
            .OfType<GivenSetting>()
            .Concat(PrivacyFlags.Given(parsed));
}
