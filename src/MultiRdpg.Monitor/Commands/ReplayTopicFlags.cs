using System.CommandLine;
using System.CommandLine.Parsing;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>The flags with which <c>replay</c> reads a topic of events, as the settings that a worker would have.</summary>
internal static class ReplayTopicFlags
{
    private static readonly (string Flag, string Key)[] OnlyForTopics =
    [
        ("--brokers", "Kafka:Brokers"), ("--events", "Events:Topic"), ("--grace", "Events:Grace"),
        ("--schema-registry", $"{RegistrySettings.Section}:Url"),
    ];

    private static readonly (string Flag, string Key)[] AlsoForFiles =
    [
        ("--every", "Events:Every"), ("--from", "Events:From"), ("--columns", "Events:Columns"), ("--stream", "Events:Stream"),
        ("--extract", "Events:Extract"), ("--where", "Events:Where"), ("--date-format", "Events:DateFormat"),
    ];

    private static readonly string[] OnlyForFiles =
        ["--separator", "--split", "--decimal", "--sides", "--literal-ids", "--header", "--encoding", "--skip-bad-rows"];

    public static void AddTo(Command command)
    {
        Add("--brokers", "HOST:PORT", "The Kafka brokers, with commas between.");
        Add("--events", "TOPIC", "Replay this topic of events instead of a file. No group is joined, and nothing is written.");
        Add("--grace", "LENGTH", "How late an event of the topic may be. [default: half the interval, from 2s to 5m]");
        Add("--schema-registry", "URL", "The Schema Registry of events in Avro or framed JSON.");
        command.Add(
            new Option<string[]>("-X") { HelpName = "key=value", Description = "Any librdkafka setting. May be repeated." });

        void Add(string name, string value, string description) =>
            command.Add(new Option<string>(name) { HelpName = value, Description = description });
    }

    /// <exception cref="UsageException">A flag was given that a replay of files has no use for.</exception>
    public static void RefuseForFiles(ParseResult parsed) =>
        Refuse(parsed, [.. OnlyForTopics.Select(each => each.Flag), "-X"], "is for a topic; leave out either it or FILE");

    /// <summary>
    /// The settings file, then what the environment says about reaching Kafka and the registry, since that is where secrets are,
    /// and then the flags.
    /// </summary>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public static WorkerSettings Settings(ParseResult parsed, string? config, DetectorFlags detector)
    {
        if (config is null && !Given(parsed).Contains("--events"))
        {
            throw NoInput();
        }

        Refuse(parsed, OnlyForFiles, "says how to read a file, and a topic is read as a worker reads it; leave it out");
        var (mistakes, flags) = (new List<string>(), parsed.CommandResult.Command.Options.ToDictionary(option => option.Name));
        List<GivenSetting> given =
        [
            .. config is null ? [] : SettingsFile.Read(config, mistakes),
            .. EnvironmentSettings.Read(Environment.GetEnvironmentVariables()).Where(IsAboutAccess),
            .. SettingFlags.OfClient(parsed.GetValue<string[]>("-X") ?? [], mistakes),
            .. OnlyForTopics.Concat(AlsoForFiles).Select(each => Flag.Given(parsed, flags[each.Flag], each.Key))
            .OfType<GivenSetting>(),
            .. detector.Given(parsed),
        ];
        return PrivacyFlags.Guarded(new(given, mistakes)) is { Events: not null } settings ? settings : throw NoInput();
    }

    private static UsageException NoInput() => new("<FILE> is missing; give one, or --brokers HOST:PORT and --events TOPIC");

    private static bool IsAboutAccess(GivenSetting setting) =>
        new[] { "Kafka:", RegistrySettings.Section }.Any(
            section => setting.Key.StartsWith(section, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<string> Given(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(flag => !flag.Implicit).Select(flag => flag.Option.Name);

    private static void Refuse(ParseResult parsed, string[] flags, string reason)
    {
        if (Given(parsed).FirstOrDefault(flags.Contains) is { } flag)
        {
            throw new UsageException($"{flag} {reason}");
        }
    }
}
