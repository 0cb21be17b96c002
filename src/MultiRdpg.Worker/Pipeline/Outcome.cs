using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>What became of some messages. They are finished once it is written and acknowledged.</summary>
internal abstract record Outcome(IReadOnlyList<Incoming> Messages);

/// <summary>A snapshot has its result, which is the last of <paramref name="State"/>.</summary>
/// <param name="Messages">The snapshot's message, or its parts.</param>
/// <param name="State">The stream after it.</param>
/// <param name="Took">The time spent computing.</param>
internal sealed record Observed(IReadOnlyList<Incoming> Messages, Checkpoint State, TimeSpan Took) : Outcome(Messages)
{
    /// <summary>What the log should say of the stream's input. Each note comes once for a stream.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The stream's communities, if they have changed and are to be written.</summary>
    public CommunityMap? Communities { get; init; }
}

/// <summary>One dead letter, which shows the first of the messages.</summary>
internal sealed record Refused(IReadOnlyList<Incoming> Messages, Refusal Refusal) : Outcome(Messages)
{
    /// <summary>The bug that caused it, if one did.</summary>
    public Exception? Fault { get; init; }
}

/// <summary>Nothing needs doing.</summary>
internal sealed record Skipped(IReadOnlyList<Incoming> Messages, string Reason) : Outcome(Messages);

/// <summary>An idle stream is forgotten.</summary>
internal sealed record Expired(string Stream) : Outcome([]);
