using MultiRdpg.Graphs;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Json;

/// <summary>The parts of one snapshot that have come so far, and the messages or lines that brought them.</summary>
internal sealed class PartSet<TMessage>(DateTimeOffset time, int count, SnapshotLimits limits, DetectorOptions options)
    where TMessage : class
{
    private readonly SortedDictionary<int, Snapshot> _parts = [];
    private long _edges;

    public DateTimeOffset Time => time;

    public List<TMessage> Messages { get; } = [];

    public DateTimeOffset LatestAt { get; private set; }

    public long Bytes { get; private set; }

    public bool IsComplete => _parts.Count == count;

    /// <summary>Set once the parts so far are past a limit.</summary>
    public Refusal? TooLarge =>
        Bytes > limits.MaxBytes ? Past($"{limits.MaxBytes:N0} bytes")
        : _edges > limits.MaxEdges ? Past($"{limits.MaxEdges:N0} edges")
        : null;

    /// <summary>Takes a part, which may be a repeat, or says why it does not belong here.</summary>
    public Refusal? Add(TMessage message, long bytes, ParsedSnapshot parsed, DateTimeOffset now)
    {
        var (piece, part, parts) = (parsed.Snapshot!, parsed.Part!.Value, parsed.Parts!.Value);
        if (parts != count)
        {
            return new(
                Refusal.BadPart, $"this is part {part} of {parts}, but the others say {count}; give all the same \"parts\"");
        }

        if (_parts.TryAdd(part, piece))
        {
            (Bytes, _edges) = (Bytes + bytes, _edges + piece.Graph.EdgeCount);
        }
        else if (!AreEqual(options.Watched(_parts[part].Graph), options.Watched(piece.Graph)))
        {
            return new(
                Refusal.BadPart, $"part {part} of {parts} has come before with other contents; give each part its own number");
        }

        // The same message comes again when it is retried.
        if (Messages is not [.., var last] || !ReferenceEquals(last, message))
        {
            Messages.Add(message);
        }

        LatestAt = now;
        return null;
    }

    /// <summary>The union of the parts. Weights add up in the order of the parts' numbers, not of their arrival.</summary>
    public ParsedSnapshot Join()
    {
        if (options.Weighted && _parts.Values.FirstOrDefault(part => part.Graph.HasNegativeWeight) is { } negative)
        {
            return new(null, Refusal.OfNegativeWeight(negative.Graph));
        }

        var (union, communities) = (new GraphBuilder(), new CommunityNames());
        foreach (var part in _parts.Values)
        {
            union.Add(part.Graph);
            foreach (var (node, community) in part.Communities?.AsEnumerable() ?? [])
            {
                communities.Assign(node, community);
            }
        }

        return Math.Max(union.NodeCount, communities.Count) > limits.MaxNodes
            ? new(null, Past($"{limits.MaxNodes:N0} nodes"))
            : new(_parts[1] with { Graph = union.Build(), Communities = communities.ToDictionary() }, null);
    }

    public Refusal GiveUp(string when) => new(
        Refusal.Incomplete,
        $"only {_parts.Count} of the {count} parts of {Readable.Time(time)} had come {when}, and part "
        + $"{Enumerable.Range(1, count).First(part => !_parts.ContainsKey(part))} had not; send every part, one after the other");

    private static bool AreEqual(Graph one, Graph other) =>
        one.Ids.SequenceEqual(other.Ids) && one.Arcs.SequenceEqual(other.Arcs);

    private Refusal Past(string limit) =>
        new(Refusal.TooLarge, $"the parts of {Readable.Time(time)} hold more than {limit}; split the network");
}
