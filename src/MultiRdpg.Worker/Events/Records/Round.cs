using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json.Serialization;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>A record of the pieces topic. Times are UTC ticks, with <see cref="Grid.None"/> for none.</summary>
internal abstract record PiecesRecord;

/// <summary>
/// One step in cutting an events partition: the events from <c>Before.Offset</c> up to <c>After.Offset</c>. It is logged before
/// any of its output is sent, and it holds all that the clock decided, so whoever repeats it gets the same output.
/// </summary>
/// <param name="Partition">The events partition.</param>
/// <param name="Number">Counts from 1. Of two rounds with the same number, the first in the log is the real one.</param>
/// <param name="LogOffset">How far its writer had read the log. No rival stands before this offset.</param>
/// <param name="Before">The state at its start.</param>
/// <param name="After">The state at its end.</param>
/// <param name="Now">The clock by which its events were judged to be in the future.</param>
/// <param name="IsSilent">Whether the partition was read to its end, and had had no event for the grace.</param>
/// <param name="Age">How long the events that set <c>After.EventTime</c> had been in the topic, at least.</param>
/// <param name="Layout">What all rounds share.</param>
internal sealed record Round(
    int Partition, long Number, long LogOffset, CutState Before, CutState After, long Now, bool IsSilent, long Age,
    EventsLayout Layout) : PiecesRecord
{
    /// <summary>Whether it had had no event for the grace but late ones.</summary>
    public bool IsIdle { get; init; }

    /// <summary>Null in a round of release 0.2.0.</summary>
    public RoundWriter? Writer { get; init; }

    /// <summary>What the join stage is told once the round's pieces are acknowledged.</summary>
    public Progress ToProgress(EventsLayout layout) =>
        new(Partition, After.Watermark, After.CompleteFrom, layout) { Reach = After.Reach };
}

/// <summary>Identifies a message, to tell later whether its topic is still the same one.</summary>
internal sealed record MessageMark(long Offset, long Hash)
{
    public static MessageMark Of(long offset, ReadOnlySpan<byte> value) =>
        new(offset, BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(value)));
}

/// <summary>Where the vote on a partition's event time stands.</summary>
/// <param name="Recent">The times of the last events, oldest first.</param>
/// <param name="Candidate">The time that is voted on.</param>
/// <param name="Lead">Its votes, less those against it.</param>
/// <param name="Spacing">The usual time between two events.</param>
/// <param name="LastWinner">The last candidate that won.</param>
/// <param name="SinceLastWinner">How many events have come since.</param>
internal sealed record VoteState(long[] Recent, long Candidate, int Lead, long Spacing, long LastWinner, long SinceLastWinner)
{
    public const int RecentLength = 9;
}

/// <summary>Where the cutting of one events partition stands.</summary>
internal record struct CutState
{
    /// <summary>The next offset to read.</summary>
    public long Offset { get; set; }

    /// <summary>The time that most recent events have reached.</summary>
    public long EventTime { get; set; }

    /// <summary>Intervals that end by this time are closed.</summary>
    public long Watermark { get; set; }

    /// <summary>The time of the last event that was accepted.</summary>
    public long PreviousTime { get; set; }

    /// <summary>Only release 0.2.0 counts these: the events in a row that have leapt far ahead.</summary>
    public int LeapRun { get; set; }

    /// <summary>Whether events were deleted unread, and it is not yet known which intervals they were in.</summary>
    public bool IsAfterGap { get; set; }

    /// <summary>Intervals that start before this time may lack events, and are left out.</summary>
    public long CompleteFrom { get; set; }

    /// <summary>The settings with which its messages are decoded.</summary>
    public string? Decoding { get; set; }

    /// <summary>Offsets up to here are being read a second time, so a commit of one may be from the first.</summary>
    public long RereadTo { get; set; }

    /// <summary>Null at the start, after a gap, and after a round of release 0.2.0.</summary>
    public VoteState? Votes { get; set; }

    /// <summary>The last message that was read, if it is known.</summary>
    public MessageMark? LastMessage { get; set; }

    /// <summary>How far the events that were read reach, apart from the grace. The event time may trail them.</summary>
    [JsonIgnore]
    public readonly long Reach =>
        Votes?.Recent is [_, ..] recent ? Math.Max(EventTime, recent.Order().ElementAt((recent.Length - 1) / 2)) : EventTime;
}

/// <param name="Partitions">How many partitions the events topic has.</param>
/// <param name="FirstPartitions">How many it had when the group first started.</param>
/// <param name="PiecesPartitions">How many the pieces topic had then. Streams stay among these, even if more are added.</param>
/// <param name="StartedAt">When the group first started. Intervals that were closed by then are backfill.</param>
internal sealed record EventsLayout(int Partitions, int FirstPartitions, int PiecesPartitions, long StartedAt);

/// <summary>Something that one round found for one stream and interval.</summary>
internal abstract record StreamRecord(string Stream, long Interval) : PiecesRecord;

/// <summary>A chunk of its <see cref="PairSums"/>.</summary>
internal sealed record Piece(string Stream, long Interval, int Partition, long Round, int Chunk, byte[] Pairs)
    : StreamRecord(Stream, Interval);

/// <summary>A chunk of its <see cref="PieceLabels"/>.</summary>
internal sealed record Labels(string Stream, long Interval, byte[] Bytes) : StreamRecord(Stream, Interval);

/// <summary>Says that an events partition has sent all its pieces of the intervals that end by the watermark.</summary>
internal sealed record Progress(int Partition, long Watermark, long CompleteFrom, EventsLayout Layout) : PiecesRecord
{
    /// <summary>As <see cref="CutState.Reach"/>. Release 0.2.0 sends none.</summary>
    public long Reach { get; init; }
}

/// <summary>A chunk of a joiner's saved state.</summary>
internal sealed record CheckpointPart(Guid Id, int Part, int Parts, byte[] Bytes) : PiecesRecord;
