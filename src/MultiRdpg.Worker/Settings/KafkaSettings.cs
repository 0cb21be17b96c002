using System.Text.Json.Nodes;
using Confluent.Kafka;

namespace MultiRdpg.Worker.Settings;

/// <summary>How to reach Kafka.</summary>
/// <param name="Brokers">HOST:PORT, or several with commas.</param>
/// <param name="Group">The consumer group. Workers in one group share the partitions.</param>
/// <param name="Client">librdkafka's settings, which go to every client.</param>
internal sealed record KafkaSettings(string Brokers, string Group, IReadOnlyDictionary<string, string> Client)
{
    public const string ClientSection = "Kafka:Client";

    // Each would let an offset advance, or a write count as done, before the outputs are safe.
    private static readonly string[] Reserved =
        ["enable.auto.commit", "enable.auto.offset.store", "enable.partition.eof", "delivery.report.only.error",
            "transactional.id"];

    public static KafkaSettings Read(SettingReader reader)
    {
        var client = ReadClient(reader);

        // Cloud providers hand out their settings under librdkafka's names, these two among them.
        client.Remove("bootstrap.servers", out var servers);
        client.Remove("group.id", out var group);
        var settings = new KafkaSettings(
            reader.Text("Kafka:Brokers", servers ?? "", ProblemWithBrokers),
            reader.Text("Kafka:Group", group ?? Deployment.Name(reader) ?? "multirdpg", _ => null),
            client);

        reader.Show(ClientSection, new JsonObject());
        foreach (var (key, value) in client)
        {
            reader.Show($"{ClientSection}:{key}", Secrets.IsSecret(key) ? Secrets.Mask : value);
        }

        return settings;
    }

    private static string? ProblemWithBrokers(string brokers) => brokers switch
    {
        "" => "no broker is given; pass --brokers HOST:PORT, or try multirdpg demo, which needs none",
        _ when brokers.Contains('@', StringComparison.Ordinal) =>
            "credentials do not go in the address; use sasl.username and sasl.password",
        _ when !brokers.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).All(IsAddress) =>
            "write each broker as HOST:PORT, with commas between",
        _ => null,
    };

    private static bool IsAddress(string broker) =>
        Uri.TryCreate($"tcp://{broker.Split("://")[^1]}", UriKind.Absolute, out var address)
            && address is { Host.Length: > 0, AbsolutePath: "/" };

    private static SortedDictionary<string, string> ReadClient(SettingReader reader)
    {
        var client = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var same in reader.FreeSection(ClientSection).GroupBy(setting => Dotted(setting.Key)))
        {
            var (key, setting) = (same.Key, same.Last());
            if (string.IsNullOrEmpty(setting.Value))
            {
                continue;
            }

            if (ProblemWith(key, setting.Value) is { } problem)
            {
                reader.Refuse(setting, problem);
            }
            else
            {
                client[key] = setting.Value;
            }
        }

        return client;
    }

    // A variable's name cannot hold a dot. librdkafka itself spells one setting with an underscore.
    private static string Dotted(string key) => key.ToLowerInvariant().Replace('_', '.').Replace(':', '.') switch
    {
        "log.level" => "log_level",
        var dotted => dotted,
    };

    private static string? ProblemWith(string key, string value)
    {
        if (Reserved.Contains(key) || (key is "acks" or "request.required.acks" && value is not ("all" or "-1")))
        {
            return $"{key} cannot be changed, because no result may be lost; leave it out";
        }

        // librdkafka stops at the first setting that it dislikes, so the second keeps a client from ever starting.
        const string Stop = "end.of.check";
        try
        {
            new ProducerBuilder<Null, Null>([new(key, value), new(Stop, "")]).Build().Dispose();
            return null;
        }
        catch (Exception refused) when (refused is ArgumentException or InvalidOperationException)
        {
            var secrets = new Secrets(new Dictionary<string, string> { [key] = value });
            return refused.Message.Contains(Stop, StringComparison.Ordinal)
                ? null
                : $"{secrets.Hide(refused.Message)}; see librdkafka's CONFIGURATION.md";
        }
    }
}
