namespace MultiRdpg.Streaming.Baselines;

/// <summary>Who takes part in an incident, by their ids. Immutable.</summary>
internal sealed record Participants
{
    public static Participants None { get; } = new();

    /// <summary>In the window's order.</summary>
    public string[] Nodes { get; init; } = [];

    /// <summary>Whether most nodes take part, so that all count.</summary>
    public bool Everyone { get; init; }

    public string[] Communities { get; init; } = [];

    /// <summary>The names of signals of the whole network.</summary>
    public string[] Network { get; init; } = [];

    public bool HasNode(string id) => Everyone || Array.BinarySearch(Nodes, id, Graphs.IdOrder.Instance) >= 0;
}

/// <summary>
/// What an incident does to the baseline of its participants. While it lasts, only the snapshots since its onset count for
/// them. Once it has ended, the snapshots from before count again, and its own do not.
/// </summary>
/// <param name="Onset">The age of its first snapshot.</param>
/// <param name="End">The age of the first snapshot after it, or -1 if it has not ended.</param>
/// <param name="Of">Its participants.</param>
internal sealed record BaselineExclusion(int Onset, int End, Participants Of)
{
    public bool HasEnded => End >= 0;

    public bool Excludes(int age) => HasEnded ? age <= Onset && age > End : age > Onset;
}
