using MultiRdpg.Formats;

namespace MultiRdpg.Worker.Records;

/// <summary>The reasons for a dead letter that only a worker can find, beyond those of <see cref="Refusal"/>.</summary>
internal static class Reasons
{
    public const string MissingKey = "missing-key";
    public const string OutOfOrder = "out-of-order";
    public const string FutureTime = "future-time";
    public const string BadPart = Refusal.BadPart;
    public const string Incomplete = Refusal.Incomplete;
    public const string TooManyStreams = "too-many-streams";
    public const string Failed = "failed";
    public const string Late = "late";
    public const string BadSchema = "bad-schema";

    public static IReadOnlyList<string> All { get; } =
        [.. Refusal.Reasons.Union(
            [MissingKey, OutOfOrder, FutureTime, BadPart, Incomplete, TooManyStreams, Failed, Late, BadSchema])];
}

/// <summary>Why a message needs no result.</summary>
internal static class SkipReasons
{
    /// <summary>The producer has sent a recent snapshot again.</summary>
    public const string Repeat = "repeat";

    /// <summary>This message was processed before, but its offset was not committed.</summary>
    public const string Covered = "covered";
}
