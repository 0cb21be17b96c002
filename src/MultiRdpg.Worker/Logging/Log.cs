using Microsoft.Extensions.Logging;

namespace MultiRdpg.Worker.Logging;

/// <summary>Everything that a worker logs.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Serving {Url}")]
    public static partial void Serving(this ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "Reading {Topic} from {Brokers} in the group {Group}.")]
    public static partial void Starting(this ILogger log, string topic, string brokers, string group);

    [LoggerMessage(LogLevel.Debug, "Settings: {Settings}")]
    public static partial void Settings(this ILogger log, string settings);

    [LoggerMessage(LogLevel.Information, "Stopping: finishing the snapshots in hand.")]
    public static partial void Stopping(this ILogger log);

    [LoggerMessage(
        LogLevel.Warning,
        "Could not finish within {Deadline}. Nothing is lost: the next worker does again what was not acknowledged.")]
    public static partial void DeadlinePassed(this ILogger log, string deadline);

    [LoggerMessage(LogLevel.Critical, "{Cause}")]
    public static partial void Failed(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "No broker answers at {Brokers}, still trying: {Cause}")]
    public static partial void BrokersUnreachable(this ILogger log, string brokers, string cause);

    [LoggerMessage(LogLevel.Information, "The brokers answer again.")]
    public static partial void BrokersBack(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Could not {Operation} ({Topic}), still trying: {Cause}")]
    public static partial void KafkaFailed(this ILogger log, string operation, string topic, string cause);

    [LoggerMessage(Message = "librdkafka {Facility}: {Text}")]
    public static partial void Librdkafka(this ILogger log, LogLevel level, string facility, string text);

    [LoggerMessage(LogLevel.Information, "Created the topic {Topic} with {Partitions} partitions.")]
    public static partial void TopicCreated(this ILogger log, string topic, int partitions);

    [LoggerMessage(
        LogLevel.Warning, "The brokers do not say whether {Topic} is compacted; make sure that it has cleanup.policy=compact.")]
    public static partial void CompactionUnknown(this ILogger log, string topic);

    [LoggerMessage(LogLevel.Information, "This worker's partitions of {Topic}: {Partitions}.")]
    public static partial void Assigned(this ILogger log, string topic, string partitions);

    [LoggerMessage(LogLevel.Warning, "Partition {Partition}{OfTopic} starts again from its stored state, because {Cause}.")]
    public static partial void Retrying(this ILogger log, int partition, string ofTopic, string cause);

    [LoggerMessage(LogLevel.Information, "Partition {Partition}: loaded the state of {Streams} stream(s) in {Milliseconds} ms.")]
    public static partial void StateLoaded(this ILogger log, int partition, int streams, long milliseconds);

    [LoggerMessage(
        LogLevel.Warning,
        "Partition {Partition} begins at offset {Offset}, but {Topic} holds nothing for it. Its streams start afresh.")]
    public static partial void NoState(this ILogger log, int partition, long offset, string topic);

    [LoggerMessage(LogLevel.Error, "{Topic}, partition {Partition}: cannot read {Damage}.")]
    public static partial void StateDamaged(this ILogger log, string topic, int partition, string damage);

    [LoggerMessage(
        LogLevel.Error,
        "Partition {Partition} is held and its state is kept. Run the release that wrote it, "
        + "or pass --reset-damaged-state to start those streams afresh.")]
    public static partial void PartitionHeld(this ILogger log, int partition);

    [LoggerMessage(
        LogLevel.Warning, "Partition {Partition}: discarding {Count} unreadable item(s), as asked. Their streams start afresh.")]
    public static partial void StateReset(this ILogger log, int partition, int count);

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic}, partition {Partition}: ignoring {Count} record(s) of another program. Give the state a topic of its own.")]
    public static partial void ForeignRecords(this ILogger log, string topic, int partition, int count);

    [LoggerMessage(
        LogLevel.Warning,
        "Carrying on from the state that the group {Group} left in {Topic}. "
        + "To start afresh, or to run both groups, set another Topics:State.")]
    public static partial void OtherGroup(this ILogger log, string topic, string group);

    [LoggerMessage(LogLevel.Warning, "The state was written with {Before}, and is carried on with {Now}.")]
    public static partial void SettingsChanged(this ILogger log, string before, string now);

    [LoggerMessage(LogLevel.Warning, "CHANGE in {Stream} since {Onset}: {Summary} (alert {AlertId})")]
    public static partial void Changed(this ILogger log, string stream, string onset, string summary, string alertId);

    [LoggerMessage(
        LogLevel.Information, "Results so far: {Snapshots}. The latest is number {Sequence} of {Stream}, which is {Status}.")]
    public static partial void Progress(this ILogger log, long snapshots, long sequence, string stream, string status);

    [LoggerMessage(LogLevel.Warning, "Partition {Partition}, offset {Offset}: dead letter ({Reason}): {Detail}.")]
    public static partial void Refused(this ILogger log, int partition, long offset, string reason, string detail);

    [LoggerMessage(LogLevel.Information, "Forgot the idle stream {Stream}.")]
    public static partial void Expired(this ILogger log, string stream);

    [LoggerMessage(
        LogLevel.Warning,
        "The stream {Stream} comes in partitions {First} and {Second}, and counts as two. "
        + "Give all its producers partitioner=murmur2_random.")]
    public static partial void StreamSplit(this ILogger log, string stream, int first, int second);

    [LoggerMessage(LogLevel.Information, "RECOVERY in {Stream}: {Summary} (ends alert {AlertId})")]
    public static partial void Recovered(this ILogger log, string stream, string summary, string? alertId);

    [LoggerMessage(LogLevel.Information, "The stream {Stream}: {Note}.")]
    public static partial void StreamNote(this ILogger log, string stream, string note);

    [LoggerMessage(
        LogLevel.Warning,
        "With the stream {Stream}, this worker needs a heap of {NeededMiB} MiB once the windows are full, and it has "
        + "{HeapMiB} MiB. Raise the memory limit to {SuggestedMiB} MiB, add workers, or lower Detector:Window.")]
    public static partial void WindowsWillNotFit(
        this ILogger log, string stream, long neededMiB, long heapMiB, long suggestedMiB);

    [LoggerMessage(LogLevel.Warning, "Memory ran out, so this worker joins its group again. Nothing is lost.")]
    public static partial void Rejoining(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Blocked ({Reason}): {Detail}.")]
    public static partial void Blocked(this ILogger log, string reason, string detail);

    [LoggerMessage(LogLevel.Error, "Partition {Partition}, offset {Offset}: the detector failed. Please report this.")]
    public static partial void DetectorFailed(this ILogger log, Exception fault, int partition, long offset);

    [LoggerMessage(
        LogLevel.Error,
        "{Topic}, partition {Partition}: {Count} message(s) were deleted before they were read. Raise the topic's retention.")]
    public static partial void InputLost(this ILogger log, string topic, int partition, long count);

    [LoggerMessage(LogLevel.Warning, "Check the topics: {Advice}.")]
    public static partial void TopicAdvice(this ILogger log, string advice);

    [LoggerMessage(
        LogLevel.Warning,
        "{Topic} now has {Partitions} partitions. A stream whose key moves to another partition starts afresh there.")]
    public static partial void StateTopicGrown(this ILogger log, string topic, int partitions);
}
