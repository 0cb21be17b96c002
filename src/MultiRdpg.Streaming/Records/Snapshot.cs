namespace MultiRdpg.Streaming;

/// <summary>A network as it stood, or as it was used, in one interval.</summary>
/// <param name="Stream">The name of the network.</param>
/// <param name="Time">The start of the interval.</param>
/// <param name="Graph">Its nodes and edges.</param>
public sealed record Snapshot(string Stream, DateTimeOffset Time, Graph Graph)
{
    /// <summary>The community of some nodes, by their ids. A node stays in its community until a snapshot moves it.</summary>
    public IReadOnlyDictionary<string, string>? Communities { get; init; }

    /// <summary>Whether the data stop inside the interval, as at the end of an export.</summary>
    internal bool IsPartial { get; init; }
}
