using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using MultiRdpg.Formats.Events;
using MultiRdpg.Graphs;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Records;

/// <summary>The total weight from each source to each target, in one stream and interval.</summary>
internal sealed class PairSums
{
    private readonly IdTable _ids = new();
    private readonly Dictionary<Ends, double> _sums = [];

    /// <summary>The number of distinct pairs.</summary>
    public int Count => _sums.Count;

    /// <summary>If set, gives the id under which a node is written, or null to leave its pairs out.</summary>
    public Func<string, string?>? Stored { get; init; }

    public void Add(IdList sources, IdList targets, double weight)
    {
        for (var source = 0; source < sources.Count; source++)
        {
            var from = Node(sources[source]);
            for (var target = 0; target < targets.Count; target++)
            {
                Add(from, Node(targets[target]), weight);
            }
        }
    }

    /// <summary>Adds a chunk that <see cref="Write"/> gave.</summary>
    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    public void Add(byte[] chunk) => Payload.Read(chunk, reader =>
    {
        var nodes = new List<int>();
        while (reader.HasMore())
        {
            var (source, target, weight) = (ReadNode(), ReadNode(), reader.ReadDouble());
            Payload.Require(double.IsFinite(weight) && weight >= 0);
            Add(source, target, weight);
        }

        return this;

        int ReadNode()
        {
            var place = reader.Read7BitEncodedInt();
            if (place == nodes.Count)
            {
                var id = reader.ReadBlock();
                Payload.Require(id.Length > 0 && Utf8.IsValid(id));
                nodes.Add(Node(id));
            }

            return nodes[place];
        }
    });

    /// <summary>
    /// The pairs in their order of arrival, in chunks that each end once they reach <paramref name="chunkBytes"/>. A pair is two
    /// node numbers and a double. A node's first mention in a chunk is followed by its id.
    /// </summary>
    public List<byte[]> Write(int chunkBytes)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var (chunks, places) = (new List<byte[]>(), new Dictionary<int, int>());
        var stored = Stored is null ? null : StoredIds(Stored);
        foreach (var ((source, target), weight) in _sums)
        {
            if (stored is not null && (stored[source].IsEmpty || stored[target].IsEmpty))
            {
                continue;
            }

            WriteNode(source);
            WriteNode(target);
            writer.Write(weight);
            if (bytes.Length >= chunkBytes)
            {
                chunks.Add(bytes.ToArray());
                bytes.SetLength(0);
                places.Clear();
            }
        }

        return bytes.Length > 0 ? [.. chunks, bytes.ToArray()] : chunks;

        void WriteNode(int node)
        {
            var isNew = places.TryAdd(node, places.Count);
            writer.Write7BitEncodedInt(places[node]);
            if (isNew)
            {
                writer.WriteBlock(stored is null ? _ids[node] : stored[node]);
            }
        }
    }

    public Graph ToGraph()
    {
        var graph = new GraphBuilder();
        foreach (var ((source, target), weight) in _sums)
        {
            graph.AddEdge(_ids[source], _ids[target]);
            graph.SetWeight(weight);
        }

        return graph.Build();
    }

    private IdList StoredIds(Func<string, string?> storedOf)
    {
        var stored = new IdList();
        for (var node = 0; node < _ids.Count; node++)
        {
            stored.Add(Encoding.UTF8.GetBytes(storedOf(Encoding.UTF8.GetString(_ids[node])) ?? ""));
        }

        return stored;
    }

    private int Node(ReadOnlySpan<byte> id) => _ids.Add(id, IdTable.Hash(id));

    private void Add(int source, int target, double weight)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(_sums, new(source, target), out _);
        sum = Math.Min(sum + weight, double.MaxValue);
    }

    private readonly record struct Ends(int Source, int Target);
}
