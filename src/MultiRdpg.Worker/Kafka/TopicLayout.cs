namespace MultiRdpg.Worker.Kafka;

/// <summary>The topics as they were last seen.</summary>
/// <param name="InputPartitions">How many partitions the input has.</param>
/// <param name="MessageBytes">The largest message that the client and every topic take.</param>
/// <param name="IsMock">Whether the brokers are librdkafka's mock cluster.</param>
internal sealed record TopicLayout(int InputPartitions, int MessageBytes, bool IsMock)
{
    /// <summary>How many partitions the state has. Those of the input beyond them wait.</summary>
    public int StatePartitions { get; init; }

    /// <summary>0 while there is no such topic.</summary>
    public int EventsPartitions { get; init; }

    public int PiecesPartitions { get; init; }

    /// <summary>The largest message that the snapshots topic takes too.</summary>
    public int SnapshotBytes { get; init; }

    /// <summary>The topics that the brokers listed at the start.</summary>
    public IReadOnlyCollection<string> KnownTopics { get; init; } = [];

    /// <summary>Whether the brokers take admin requests.</summary>
    public bool IsAdministrable { get; init; }

    /// <summary>The keys of <see cref="TopicRules.Risks"/> that apply.</summary>
    public IReadOnlyCollection<string> Risks { get; init; } = [];
}
