using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Kafka;

/// <summary>Makes the Kafka clients, and passes on what they say without flooding the log or showing a secret.</summary>
internal sealed class Clients(KafkaSettings kafka, ILogger log, TimeProvider? clock = null)
{
    private readonly Secrets _secrets = new(kafka.Client);
    private readonly Throttle _throttle = new(clock ?? TimeProvider.System);
    private volatile string? _lastError;
    private volatile string? _fatalError;

    public ClientSettings Settings { get; } = new(kafka);

    public string Brokers => kafka.Brokers;

    /// <summary>Why a connection last failed.</summary>
    public string LastError => _lastError ?? "no reply";

    public bool HasFailedToConnect => _lastError is not null;

    /// <summary>Set once a client can no longer be used.</summary>
    public string? FatalError => _fatalError;

    /// <summary>Only for as long as a change to the topics takes; <see cref="ConfluentInternals"/> says why.</summary>
    public IAdminClient Admin(bool createsTopics = true) =>
        Build(new AdminClientBuilder(Settings.Admin(createsTopics)).SetLogHandler(OnLog).SetErrorHandler(OnError).Build);

    /// <summary>For looking up topics, on connections where no write is in the way. It creates none.</summary>
    public SharedProducer TopicFinder() => Producer(Settings.Admin(createsTopics: false));

    public Sender Sender(int messageBytes, bool createsTopics = true) =>
        new(Producer(Settings.Producer(messageBytes, createsTopics)), messageBytes, clock ?? TimeProvider.System);

    public IConsumer<byte[]?, byte[]?> Reader(IReadOnlyDictionary<string, string>? overrides = null) =>
        Build(Consumer(Settings.Reader(), overrides).Build);

    /// <param name="setHandlers">Sets the handlers of rebalances and commits.</param>
    /// <param name="overrides">Settings that win over all others.</param>
    public IConsumer<byte[]?, byte[]?> Member(
        Action<ConsumerBuilder<byte[]?, byte[]?>> setHandlers, IReadOnlyDictionary<string, string>? overrides = null)
    {
        var builder = Consumer(Settings.Member(), overrides);
        setHandlers(builder);
        return Build(builder.Build);
    }

    /// <summary>Whether a member was turned away because the group still has one with its <c>group.instance.id</c>.</summary>
    public static bool IsInstanceStillInUse(Error error) => error.Code == ErrorCode.UnreleasedInstanceId;

    public string Describe(Error error) => _secrets.Hide(error.Reason).TrimEnd('.');

    // Confluent.Kafka passes on an exception in a callback only as text.
    private static bool IsShortOfMemory(Error error) => error.Code == ErrorCode.Local_Application
        && error.Reason.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal);

    private SharedProducer Producer(Dictionary<string, string> settings) => new(reportLost =>
    {
        settings["dotnet.producer.enable.background.poll"] = "false";
        return Build(new ProducerBuilder<byte[]?, byte[]?>(settings).SetLogHandler(OnLog).SetErrorHandler((client, error) =>
        {
            if (IsShortOfMemory(error))
            {
                reportLost();
            }

            OnError(client, error);
        }).Build);
    });

    private ConsumerBuilder<byte[]?, byte[]?> Consumer(
        Dictionary<string, string> settings, IReadOnlyDictionary<string, string>? overrides) =>
        new ConsumerBuilder<byte[]?, byte[]?>(overrides?.UnionBy(settings, setting => setting.Key) ?? settings)
            .SetLogHandler(OnLog).SetErrorHandler(OnError);

    // Settings that are valid one by one can still conflict, or name a certificate that is not there.
    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception refused) when (refused is ArgumentException or InvalidOperationException)
        {
            throw new UsageException(
                $"{KafkaSettings.ClientSection}: {_secrets.Hide(refused.Message)}; correct the librdkafka settings");
        }
    }

    private void OnError(IClient client, Error error)
    {
        // The second is an exception in a callback, after which a delivery report may never come.
        if ((error.IsFatal && !IsInstanceStillInUse(error))
            || (error.Code == ErrorCode.Local_Application && !IsShortOfMemory(error)))
        {
            _fatalError = Describe(error);
        }
        else if (error.Code is not (ErrorCode.Local_AllBrokersDown or ErrorCode.Local_Application))
        {
            _lastError = Describe(error);
        }
    }

    private void OnLog(IClient client, LogMessage message)
    {
        // Failed connections are reported once for all clients, and every client is given the settings of the others too.
        var routine = message.Level > SyslogLevel.Warning || message.Facility is "FAIL" or "ERROR" or "CONFWARN";
        var level = !routine && _throttle.Allows(message.Facility) ? LogLevel.Warning
            : kafka.Client.ContainsKey("debug") ? LogLevel.Information
            : LogLevel.Debug;
        if (log.IsEnabled(level))
        {
            var text = _secrets.Hide(message.Message);
            log.Librdkafka(level, message.Facility, text);
        }
    }
}
