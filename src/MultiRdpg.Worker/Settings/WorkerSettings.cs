using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Privacy;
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
    private const string KeyLabel = " key=", SmallestLabel = " smallest-community=";

    private readonly SettingReader _reader;
    private readonly StreamSettings _otherStreams;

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
        Privacy = PrivacySettings.Read(_reader, stream => EntryFor(stream).Patterns);
        var detector = DetectorSettings.Read(_reader);
        _otherStreams = StreamSettings.Of("*", detector, Privacy, _reader, DetectorSettings.Section);
        Streams = StreamSettings.Read(_reader, detector, Privacy);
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
            // A bad row of the table of communities is quoted, and has a person's id.
            throw new UsageException(string.Join('\n', mistakes.Distinct().Select(line => line.ReplaceLineEndings(" "))
                .Select(line => line.Contains("communities", StringComparison.OrdinalIgnoreCase) ? Privacy.Shown(line) : line)));
        }
    }

    /// <summary>The deployment's name, if it has one.</summary>
    public string? Name { get; }

    public TimeZoneInfo Zone { get; }

    public KafkaSettings Kafka { get; }

    public TopicSettings Topics { get; }

    public HttpSettings Http { get; }

    /// <summary>For the streams that no entry of <see cref="Streams"/> matches.</summary>
    public DetectorOptions Detector => _otherStreams.Options;

    public PrivacyPolicy Privacy { get; }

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

    /// <summary>The fingerprint of the key in a text that <see cref="Describe"/> gave; null if there was no key.</summary>
    public static string? KeyIn(string described) => ValueIn(described, KeyLabel);

    public static int SmallestCommunityIn(string described) =>
        int.TryParse(ValueIn(described, SmallestLabel), CultureInfo.InvariantCulture, out var smallest) ? smallest : 0;

    /// <summary>The options in force for a stream. They name nodes by their stored ids.</summary>
    public DetectorOptions DetectorFor(string stream) => EntryFor(stream).Options;

    /// <summary>The settings that shape a stream's state, as the state keeps them.</summary>
    public string Describe(string stream) => OptionText.Describe(DetectorFor(stream))
        + (Privacy.SmallestCommunity > 0 ? $"{SmallestLabel}{Privacy.SmallestCommunity}" : "")
        + (Privacy.Pseudonyms is { } pseudonyms ? KeyLabel + pseudonyms.Fingerprint : "");

    /// <summary>Every setting with its value, as a settings file, with secrets masked.</summary>
    public string ToJson(bool indented) => _reader.Shown.ToJsonString(
        new JsonSerializerOptions { WriteIndented = indented, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    private static string? ValueIn(string described, string label) =>
        described.Split(label) is [_, .., var rest] ? rest.Split(' ')[0] : null;

    private StreamSettings EntryFor(string stream) =>
        Streams.FirstOrDefault(entry => Wildcard.Matches(entry.Match, stream)) ?? _otherStreams;

    // The name that every other .NET service has for it.
    private static GivenSetting UnderOurName(GivenSetting setting) =>
        setting.Key.Equals("Logging:LogLevel:Default", StringComparison.OrdinalIgnoreCase)
            ? setting with { Key = "Logging:Level" }
            : setting.Key.Replace("_", "", StringComparison.Ordinal)
                .Equals(RegistrySettings.Section, StringComparison.OrdinalIgnoreCase)
            ? setting with { Key = $"{RegistrySettings.Section}:Url" }
            : setting;
}
