using System.Runtime.CompilerServices;
using Confluent.Kafka;

namespace MultiRdpg.Worker.Kafka;

/// <summary>
/// All that reaches into Confluent.Kafka's private members. Each use has a public way too, which is less safe or less exact,
/// and is taken if a version of the library lacks the member.
/// </summary>
internal static class ConfluentInternals
{
    private const string KafkaHandle = "Confluent.Kafka.Impl.SafeKafkaHandle, Confluent.Kafka";
    private const string TopicHandle = "Confluent.Kafka.Impl.SafeTopicHandle, Confluent.Kafka";

    private static ReadOnlySpan<byte> GroupMetadataMagic => "CGMDv2:"u8;

    /// <summary>Asks for metadata through any client, on the calling thread.</summary>
    /// <param name="client">Must not be disposed during the call.</param>
    /// <param name="topic">Null for all topics.</param>
    /// <param name="timeout">How long to wait for the brokers.</param>
    public static List<TopicMetadata> LookUp(this IClient client, string? topic, TimeSpan timeout)
    {
        try
        {
            var handle = HandleOf(client.Handle);
            var named = topic is null ? null : NewTopic(handle, topic, IntPtr.Zero);
            return GetMetadata(handle, topic is null, named, (int)timeout.TotalMilliseconds).Topics;
        }
        catch (Exception failure) when (IsMissing(failure))
        {
            return LookUpThroughAdmin(client, topic, timeout);
        }
    }

    /// <summary>
    /// The public way. An admin client polls the handle on a thread of its own, which after any exception, as when memory is
    /// short, frees a queue that Dispose frees again.
    /// </summary>
    public static List<TopicMetadata> LookUpThroughAdmin(IClient client, string? topic, TimeSpan timeout)
    {
        using var admin = new DependentAdminClientBuilder(client.Handle).Build();
        return (topic is null ? admin.GetMetadata(timeout) : admin.GetMetadata(topic, timeout)).Topics;
    }

    /// <summary>
    /// Whether a consumer has joined its group. Under the consumer protocol a member without partitions gets no callback, and
    /// only its epoch tells. The public way is its id, which it makes up a moment before it has joined.
    /// </summary>
    public static bool HasJoined(this IConsumer<byte[]?, byte[]?> consumer)
    {
        try
        {
            var metadata = Serialized(consumer.ConsumerGroupMetadata);
            if (metadata.AsSpan().StartsWith(GroupMetadataMagic))
            {
                return BitConverter.ToInt32(metadata, GroupMetadataMagic.Length) > 0;
            }
        }
        catch (Exception failure) when (IsMissing(failure))
        {
            // The public way follows.
        }

        return !string.IsNullOrEmpty(consumer.MemberId);
    }

    private static bool IsMissing(Exception failure) => failure is MissingMemberException or TypeLoadException;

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

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "serializedMetadata")]
    private static extern ref byte[] Serialized(
        [UnsafeAccessorType("Confluent.Kafka.ConsumerGroupMetadata, Confluent.Kafka")] object metadata);
}
