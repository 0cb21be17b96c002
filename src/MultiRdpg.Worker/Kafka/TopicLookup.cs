using System.Runtime.CompilerServices;
using Confluent.Kafka;

namespace MultiRdpg.Worker.Kafka;

/// <summary>
/// Asks for metadata through any client, on the calling thread. Confluent.Kafka offers that only through an admin client, which
/// polls the handle on a thread of its own. That thread reads freed memory if the handle is closed first, and after any exception
/// it frees a queue that Dispose frees again.
/// </summary>
internal static class TopicLookup
{
    private const string KafkaHandle = "Confluent.Kafka.Impl.SafeKafkaHandle, Confluent.Kafka";
    private const string TopicHandle = "Confluent.Kafka.Impl.SafeTopicHandle, Confluent.Kafka";

    /// <param name="client">Must not be disposed during the call.</param>
    /// <param name="topic">Null for all topics.</param>
    /// <param name="timeout">How long to wait for the brokers.</param>
    public static List<TopicMetadata> LookUp(this IClient client, string? topic, TimeSpan timeout)
    {
        var handle = HandleOf(client.Handle);
        var named = topic is null ? null : NewTopic(handle, topic, IntPtr.Zero);
        return GetMetadata(handle, topic is null, named, (int)timeout.TotalMilliseconds).Topics;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_LibrdkafkaHandle")]
    [return: UnsafeAccessorType(KafkaHandle)]
    private static extern object HandleOf(Handle handle);

    // The client keeps one for each name, and disposes it.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "newTopic")]
    [return: UnsafeAccessorType(TopicHandle)]
    private static extern object NewTopic([UnsafeAccessorType(KafkaHandle)] object handle, string topic, IntPtr settings);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern Metadata GetMetadata(
        [UnsafeAccessorType(KafkaHandle)] object handle, bool allTopics, [UnsafeAccessorType(TopicHandle)] object? topic,
        int milliseconds);
}
