using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The flags that stand for a worker's settings, and the file and the environment beneath them.</summary>
internal sealed class SettingFlags(Command command)
{
    private readonly List<(string Key, Option Option)> _flags = [];

    private readonly Option<string> _config = new("--config")
    {
        Description = $"A JSON file of settings. [default: {SettingsFile.DefaultName}, if the folder has one]",
        HelpName = "FILE",
    };

    private readonly Option<string[]> _client = new("-X")
    {
        Description = "Any librdkafka setting, such as security.protocol=sasl_ssl. May be repeated.",
        HelpName = "key=value",
    };

    private DetectorFlags? _detector;

    public SettingFlags With(string name, string key, string value, string description) =>
        With(new Option<string>(name) { HelpName = value, Description = description }, key);

    public SettingFlags With(Option option, string key)
    {
        command.Add(option);
        _flags.Add((key, option));
        return this;
    }

    public SettingFlags WithKafka(string groupDescription)
    {
        With("--brokers", "Kafka:Brokers", "HOST:PORT", "The Kafka brokers, with commas between.");
        With("--name", Deployment.NameKey, "NAME",
            "The deployment: the group is NAME, and the topics are NAME.snapshots, NAME.results and so on, unless they are set.");
        With("--group", "Kafka:Group", "NAME", $"{groupDescription} [default: multirdpg]");
        With("--topic", "Topics:Snapshots", "NAME", "The topic of the snapshots. [default: graph.snapshots]");
        command.Add(_client);
        return WithConfig();
    }

    /// <summary>Adds the files that settings come from: <c>--config</c> and <c>--key-file</c>.</summary>
    public SettingFlags WithConfig()
    {
        command.Add(_config);
        PrivacyFlags.AddKeyTo(command);
        return this;
    }

    public SettingFlags WithEvents() => this
        .With("--events", "Events:Topic", "TOPIC", "Also read raw events from this topic, and cut them into snapshots.")
        .With("--every", "Events:Every", "INTERVAL", "How long a snapshot of events is, such as 10s, 1m, 1h or 1d.")
        .With("--columns", "Events:Columns", "ROLES",
            "An event's fields, as in time=ts,source=call.from,target=call.to,weight=bytes,stream=org. "
            + "time=@kafka takes the record's timestamp. [default: time, source, target, weight]")
        .With(InputFlags.Extract(), "Events:Extract")
        .With(InputFlags.Where(), "Events:Where")
        .With("--grace", "Events:Grace", "LENGTH", "How late an event may be. [default: half the interval, from 2s to 5m]")
        .With("--from", "Events:From", "TIME", "Start the first snapshot here, and leave out earlier events.")
        .With("--stream", "Events:Stream", "NAME", "The events' stream, unless a field names it. [default: the topic's name]")
        .With("--date-format", "Events:DateFormat", "FORMAT", "day-first, month-first, unix-ms, or a pattern such as dd/MM/yyyy.")
        .WithRegistry();

    public SettingFlags WithRegistry() =>
        With("--schema-registry", $"{RegistrySettings.Section}:Url", "URL",
            "The Schema Registry of events in Avro or framed JSON.");

    public SettingFlags WithDetector(DetectorFlags detector)
    {
        (_detector = detector).AddTo(command);
        return this;
    }

    /// <summary>The file, then the environment, then the flags.</summary>
    /// <exception cref="UsageException">One line for each mistake in any of them.</exception>
    public WorkerSettings Read(ParseResult parsed)
    {
        var mistakes = new List<string>();
        return new([.. FromEverywhere(parsed, mistakes)], mistakes);
    }

    /// <summary>The same for a command that needs no brokers.</summary>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public WorkerSettings ReadOffline(ParseResult parsed)
    {
        var mistakes = new List<string>();
        return WorkerSettings.Offline(FromEverywhere(parsed, mistakes), mistakes);
    }

    /// <summary>The flags alone, and the environment's settings of privacy.</summary>
    public IEnumerable<GivenSetting> Given(ParseResult parsed) =>
        _flags.Select(flag => Flag.Given(parsed, flag.Option, flag.Key)).OfType<GivenSetting>()
            .Concat(_detector?.Given(parsed) ?? PrivacyFlags.Given(parsed));

    /// <summary>The values of <c>-X</c> as settings.</summary>
    public static List<GivenSetting> OfClient(IEnumerable<string> pairs, List<string> mistakes)
    {
        var given = new List<GivenSetting>();
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2) is [{ Length: > 0 } key, var value])
            {
                given.Add(new($"{KafkaSettings.ClientSection}:{key.Trim()}", value, $"-X {key}"));
            }
            else
            {
                mistakes.Add("-X: a key or its value is missing; write it like -X security.protocol=ssl");
            }
        }

        return given;
    }

    private List<GivenSetting> FromEverywhere(ParseResult parsed, List<string> mistakes)
    {
        var path = parsed.GetValue(_config) ?? (File.Exists(SettingsFile.DefaultName) ? SettingsFile.DefaultName : null);
        List<GivenSetting> given =
        [
            .. path is null ? [] : SettingsFile.Read(path, mistakes),
            .. EnvironmentSettings.Read(Environment.GetEnvironmentVariables()),
        ];
        return [.. given, .. OfClient(parsed.GetValue(_client) ?? [], mistakes), .. Given(parsed)];
    }
}
