using Microsoft.Extensions.Logging;
using MultiRdpg.Worker.Events.Cut;

namespace MultiRdpg.Worker.Events;

/// <summary>The log messages of the cut and join stages.</summary>
internal static partial class EventsLog
{
    [LoggerMessage(LogLevel.Information, "Cutting the events of {Topic} into snapshots of {Every}, with a grace of {Grace}.")]
    public static partial void CuttingEvents(this ILogger log, string topic, string every, string grace);

    [LoggerMessage(
        LogLevel.Information,
        "This group was cutting {Topic} a moment ago. Waiting up to {Seconds} s to see that it has stopped.")]
    public static partial void WaitingForRival(this ILogger log, string topic, long seconds);

    [LoggerMessage(
        LogLevel.Warning, "Refused the event at offset {Offset} of partition {Partition} of {Topic} ({Reason}): {Detail}.")]
    public static partial void EventRefused(
        this ILogger log, string topic, int partition, long offset, string reason, string detail);

    [LoggerMessage(LogLevel.Warning, "None of the last {Count} events of {Topic} is a contact: {Detail}.")]
    public static partial void NoContacts(this ILogger log, int count, string topic, string detail);

    [LoggerMessage(
        LogLevel.Warning,
        "The events of {Source} are dated {Seconds} s {Direction} the others: {Count} of them, the last at offset {Offset} of "
        + "partition {Partition} of {Topic}. Check the clock of their producer.")]
    public static partial void ClockIsOff(
        this ILogger log, string source, long seconds, string direction, int count, long offset, int partition, string topic);

    public static void Lost(this ILogger log, EventLoss loss, int partition, string events, string pieces)
    {
        switch (loss)
        {
            case EventLoss.EventsExpired:
                log.EventsLost(partition, events);
                break;
            case EventLoss.TopicRecreated:
                log.EventsRecreated(partition, events);
                break;
            default:
                log.PiecesLost(pieces);
                break;
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "Pieces in {Topic} were deleted before they were joined. Their intervals are left out. "
        + "Raise that topic's retention above your longest downtime.")]
    public static partial void PiecesLost(this ILogger log, string topic);

    [LoggerMessage(LogLevel.Warning, "Left out the intervals from {From} until {To}, since some of their events were deleted.")]
    public static partial void IntervalsLeftOut(this ILogger log, string from, string to);

    [LoggerMessage(
        LogLevel.Warning,
        "A stream's first events are followed by none from {From} until {To}, as when a clock was not set. "
        + "It gets no empty snapshots for that time.")]
    public static partial void LongGap(this ILogger log, string from, string to);

    [LoggerMessage(
        LogLevel.Warning,
        "Over {Streams} streams have had events in one interval only, so stream={Field} may name requests and not networks; "
        + "check --columns. Each such stream now gets at most {Empties} empty snapshots.")]
    public static partial void StreamFlood(this ILogger log, int streams, string? field, int empties);

    [LoggerMessage(
        LogLevel.Error,
        "Events in partition {Partition} of {Topic} were deleted before they were read. Their intervals are left out. "
        + "Raise the topic's retention, or add workers.")]
    private static partial void EventsLost(this ILogger log, int partition, string topic);

    [LoggerMessage(
        LogLevel.Error,
        "Partition {Partition} of {Topic} was made anew, and is read from its start. Events may have been deleted before they "
        + "were read, so the intervals around that time are left out.")]
    private static partial void EventsRecreated(this ILogger log, int partition, string topic);
}
