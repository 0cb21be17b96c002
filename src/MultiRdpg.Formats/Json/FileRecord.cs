using MultiRdpg.Streaming;

namespace MultiRdpg.Formats.Json;

/// <summary>A graph from a JSON file.</summary>
/// <param name="Line">Where its record starts.</param>
/// <param name="Stream">Its own stream, or the file's.</param>
/// <param name="Time">Null in a plain node-link document.</param>
/// <param name="Graph">Its nodes and edges.</param>
/// <param name="Share">The share of the file that it completes, if that is known.</param>
internal sealed record FileRecord(long Line, string Stream, DateTimeOffset? Time, Graph Graph, double? Share)
{
    public IReadOnlyDictionary<string, string>? Communities { get; init; }

    public bool IsPartial { get; init; }

    public Snapshot ToSnapshot() =>
        new(Stream, Time.GetValueOrDefault(), Graph) { Communities = Communities, IsPartial = IsPartial };
}
