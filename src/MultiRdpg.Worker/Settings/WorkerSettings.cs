using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Settings;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>All of a worker's settings, checked.</summary>
internal sealed class WorkerSettings
{
    private readonly SettingReader _reader;

    /// <param name="given">Of two with the same key, the later wins.</param>
    /// <param name="earlierMistakes">Those found while collecting them.</param>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public WorkerSettings(IReadOnlyList<GivenSetting> given, IEnumerable<string>? earlierMistakes = null)
    {
        List<string> mistakes = [.. earlierMistakes ?? []];
        _reader = new SettingReader([.. given.Select(UnderOurName)], mistakes);
        Name = Deployment.Name(_reader);
        Zone = Deployment.Zone(_reader);
        Kafka = KafkaSettings.Read(_reader);
        Topics = TopicSettings.Read(_reader);
        Http = new HttpSettings(_reader);
        Detector = DetectorSettings.Read(_reader);
        Streams = StreamSettings.Read(_reader, Detector);
        Events = EventSettings.Read(_reader, Topics);
        Registry = RegistrySettings.Read(_reader);
        Limits = LimitSettings.Read(_reader);
        Parallelism = _reader.CountOrAuto("Worker:Parallelism", 1, 1024) ?? Math.Max(4, 2 * Environment.ProcessorCount);
        QueueBytes = _reader.Whole("Worker:QueueBytes", 128 << 20, least: 1, most: 1L << 40);
        ShutdownTimeout = _reader.Length("Worker:ShutdownTimeout", TimeSpan.FromSeconds(20));
        if (ShutdownTimeout < TimeSpan.FromSeconds(1) || ShutdownTimeout > TimeSpan.FromHours(1))
        {
            _reader.Refuse("Worker:ShutdownTimeout", "must be from 1s to 1h");
        }

        ResetDamagedState = _reader.Switch("Worker:ResetDamagedState", false);
        LogLevel = _reader.Choice("Logging:Level", LogLevel.Information);
        LogFormat = _reader.Choice("Logging:Format", LogFormat.Text);
        _reader.RefuseUnknown();
        if (mistakes.Count > 0)
        {
            throw new UsageException(string.Join('\n', mistakes.Distinct().Select(line => line.ReplaceLineEndings(" "))));
        }
    }

    /// <summary>The deployment's name, if it has one.</summary>
    public string? Name { get; }

    public TimeZoneInfo Zone { get; }

    public KafkaSettings Kafka { get; }

    public TopicSettings Topics { get; }

    public HttpSettings Http { get; }

    /// <summary>For the streams that no entry of <see cref="Streams"/> matches.</summary>
    public DetectorOptions Detector { get; }

    public IReadOnlyList<StreamSettings> Streams { get; }

    /// <summary>Null unless a topic of events is named.</summary>
    public EventSettings? Events { get; }

    public RegistrySettings? Registry { get; }

    public LimitSettings Limits { get; }

    /// <summary>
    /// How many snapshots are computed at once. More than the cores, so that large ones leave room for small ones.
    /// </summary>
    public int Parallelism { get; }

    /// <summary>How much input is held in memory before partitions are paused.</summary>
    public long QueueBytes { get; }

    public TimeSpan ShutdownTimeout { get; }

    /// <summary>Whether streams whose state cannot be read start afresh. Otherwise their partition is held.</summary>
    public bool ResetDamagedState { get; }

    public LogLevel LogLevel { get; }

    public LogFormat LogFormat { get; }

    /// <summary>For a command that reads a worker's settings but needs no brokers.</summary>
    /// <exception cref="UsageException">One line for each mistake.</exception>
    public static WorkerSettings Offline(IEnumerable<GivenSetting> given, IEnumerable<string>? earlierMistakes = null) =>
        new([.. given, new("Kafka:Brokers", "unused.invalid", "")], earlierMistakes);

    /// <summary>The options in force for a stream.</summary>
    public DetectorOptions DetectorFor(string stream) =>
        Streams.FirstOrDefault(entry => Wildcard.Matches(entry.Match, stream))?.Options ?? Detector;

    /// <summary>Every setting with its value, as a settings file, with secrets masked.</summary>
    public string ToJson(bool indented) => _reader.Shown.ToJsonString(
        new JsonSerializerOptions { WriteIndented = indented, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    // The name that every other .NET service has for it.
    private static GivenSetting UnderOurName(GivenSetting setting) =>
        setting.Key.Equals("Logging:LogLevel:Default", StringComparison.OrdinalIgnoreCase)
            ? setting with { Key = "Logging:Level" }
            : setting.Key.Replace("_", "", StringComparison.Ordinal)
                .Equals(RegistrySettings.Section, StringComparison.OrdinalIgnoreCase)
            ? setting with { Key = $"{RegistrySettings.Section}:Url" }
            : setting;
}
