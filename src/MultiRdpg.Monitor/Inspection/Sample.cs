using MultiRdpg.Formats;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>One edge of a sampled event. Its time is in UTC ticks, and a file is partition 0.</summary>
internal sealed record SampledEdge(int Partition, long Time, string Stream, string Source, string Target, double Weight);

/// <summary>Cuts a sample as <c>replay</c> would, with its notes. The range applies where the user gave none.</summary>
internal delegate IEnumerable<Snapshot> CutSample(Interval every, TimeRange range, TextWriter notes);

/// <summary>What <c>inspect</c> has read of a file or a topic.</summary>
/// <param name="Description">What was read, in a sentence.</param>
/// <param name="Fields">Each field's name, and one of its values.</param>
internal sealed record Sample(string Description, List<(string Name, string Example)> Fields)
{
    /// <summary>The roles that were taken, as <c>--columns</c> has them. Null if they could not be told.</summary>
    public string? Columns { get; init; }

    /// <summary>Null if there are no edges.</summary>
    public CutSample? Cut { get; init; }

    /// <summary>Whether it is all of a file whose times are dates.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Why <see cref="Columns"/> is null.</summary>
    public string? Problem { get; init; }

    /// <summary>In the order of each partition.</summary>
    public List<SampledEdge> Edges { get; init; } = [];

    /// <summary>The messages that a worker would refuse, or only count.</summary>
    public List<Refusal> Refused { get; init; } = [];

    /// <summary>From this time on the sample has the events of every partition.</summary>
    public long CompleteFrom { get; init; }
}
