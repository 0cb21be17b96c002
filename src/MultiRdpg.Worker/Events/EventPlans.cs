using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events;

/// <summary>What the cut and join stages have in common.</summary>
internal static class EventPlans
{
    // A queue only has to bridge the round trips of a write. A longer one just gives the collector more to move.
    private const long MaxQueueBytes = 16 << 20;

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

        return new(stage, topic, Math.Clamp(parts.QueueBytes / 4, 1 << 20, MaxQueueBytes))
        {
            ClientSettings = client,
            WaitForRoom = TimeSpan.FromMilliseconds(250),
        };
    }
}
