using Confluent.Kafka;

namespace MultiRdpg.Worker.Stages;

/// <summary>What a <see cref="Stage"/> does with one of its partitions.</summary>
internal interface IPartitionWork
{
    IInbox Inbox { get; }

    /// <summary>
    /// Loads from Kafka where the partition stands, and works until it is stopped. After a failure that may pass it is run
    /// again, exactly as after a kill, so no error can make it skip a message.
    /// </summary>
    Task RunAsync(PartitionStatus status, StopTokens stop);

    /// <summary>The partition is no longer this worker's.</summary>
    void Stopped();
}

/// <summary>The messages on their way from the poll thread to a partition's work. Thread-safe, and no call waits.</summary>
internal interface IInbox
{
    /// <summary>How many messages wait.</summary>
    int Count { get; }

    /// <summary>The partition is paused at this many.</summary>
    int MaxCount { get; }

    long Bytes { get; }

    /// <summary>False while the work has not said where to read from, and until the consumer is there.</summary>
    bool IsOpen { get; }

    /// <summary>The offset to which the work wants the consumer moved, if it does.</summary>
    long? WantedOffset { get; }

    /// <summary>The offset that the poll should deliver next; null if that is not known yet.</summary>
    long? Reached { get; }

    /// <summary>All before this offset is done.</summary>
    long? OffsetToCommit { get; }

    void Add(ConsumeResult<byte[]?, byte[]?> record);

    /// <summary>Notes that there is no message before this offset but those added.</summary>
    void Reach(long offset);

    /// <summary>The consumer has been moved to this offset.</summary>
    void Moved(long offset);
}
