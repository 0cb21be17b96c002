using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>What the cut and join stages have in common.</summary>
internal static class EventPlans
{
    // Messages in a longer queue outlive a collection and leave the cache. With 16 MiB an event cost about a third more.
    private const long QueueBytes = 2 << 20;

    public static StagePlan For(string stage, string topic, StageParts parts)
    {
        Dictionary<string, string> client = new()
        {
            // If retention overtakes the reader, the stage must hear of it, and not jump ahead in silence.
            ["auto.offset.reset"] = "error",

            // Without a quicker refresh, a partition that was added would hold all snapshots back for longer.
            ["topic.metadata.refresh.interval.ms"] = "10000",
            ["dotnet.consumer.consume.result.fields"] = parts.Settings.Registry is null ? "timestamp" : "timestamp,headers",
        };
        if (parts.Settings.Kafka.Client.TryGetValue("group.instance.id", out var instance))
        {
            client["group.instance.id"] = $"{instance}-{stage}";
        }

        return new(stage, topic, QueueBytes)
        {
            ClientSettings = client,
            WaitForRoom = TimeSpan.FromMilliseconds(250),
        };
    }
}
