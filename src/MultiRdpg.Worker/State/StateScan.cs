using System.Text;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.State;

/// <summary>A stream's state, and the entries that hold it.</summary>
internal sealed record StoredStream(Checkpoint State, StateEntry Head, IReadOnlyList<StateEntry> Graphs);

/// <summary>What a partition of the state topic holds.</summary>
/// <param name="Streams">The streams that can be carried on.</param>
/// <param name="Damage">One line for each record or stream that cannot be read.</param>
/// <param name="Obsolete">The keys that no readable stream needs, in rounds that must be deleted one after the other.</param>
/// <param name="LastGroup">The consumer group of the previous owner.</param>
/// <param name="Foreign">How many records belong to some other program. They are left alone.</param>
internal sealed record LoadedState(
    IReadOnlyList<StoredStream> Streams, IReadOnlyList<string> Damage, IReadOnlyList<byte[][]> Obsolete,
    string? LastGroup, int Foreign)
{
    /// <summary>The input topic of the previous owner. Empty if it is not known.</summary>
    public string LastInput { get; init; } = "";
}

/// <summary>
/// Works out the state from a partition's records, compacted or not. Only their order matters, so a copy reads the same.
/// A stream's state is its furthest head that is whole and not late; late means after another worker had claimed the partition.
/// </summary>
internal sealed class StateScan
{
    // A frozen worker's records are known to be late for as long as its claim is kept.
    private const int ClaimsKept = 32;

    private readonly Dictionary<StateKey, (long Offset, ReadOnlyMemory<byte> Payload)> _records = [];

    // By the key's bytes as Latin-1, which keeps them all.
    private readonly Dictionary<string, (string Problem, string? Stream)> _unreadable = [];

    private int _foreign;

    /// <summary>The offset after the last record.</summary>
    public long End { get; private set; }

    /// <summary>Takes the next record. A null value is a tombstone.</summary>
    public void Add(long offset, byte[]? key, byte[]? value)
    {
        End = offset + 1;
        var (parsed, name) = (StateKey.Parse(key), Encoding.Latin1.GetString(key ?? []));
        _unreadable.Remove(name);
        if (parsed is not null)
        {
            _records.Remove(parsed);
        }

        if (value is null)
        {
            return;
        }

        if (key is null || !(key.AsSpan().StartsWith(StateKey.Prefix) || value.AsSpan().StartsWith(Envelope.Magic)))
        {
            _foreign++;
            return;
        }

        try
        {
            var payload = Envelope.Open(key, value);
            _records[parsed ?? throw new InvalidDataException("its key is malformed")] = (offset, payload);
        }
        catch (InvalidDataException damage)
        {
            var problem = $"the record {Excerpt.Of(Encoding.UTF8.GetString(key))} at offset {offset}: {damage.Message}";
            _unreadable[name] = (problem, parsed?.Entry.Stream);
        }
    }

    /// <param name="ownClaim">The offset of the reader's own claim.</param>
    /// <param name="check">Throws <see cref="InvalidDataException"/> for a state that the detector cannot take.</param>
    /// <exception cref="FencedException">Another worker has claimed the partition since.</exception>
    public LoadedState Finish(long ownClaim, Action<Checkpoint> check)
    {
        var inOrder = _records.OrderBy(record => record.Value.Offset).Select(record => record.Key).ToList();
        var claims = inOrder.FindAll(key => key.Entry.Kind == RecordKind.Claim);
        if (claims is [.., var newest] && _records[newest].Offset > ownClaim)
        {
            throw new FencedException();
        }

        var (streams, damage) = (new List<StoredStream>(), _unreadable.Values.Select(record => record.Problem).ToList());
        var pending = inOrder.Where(key => key.Entry.Kind == RecordKind.Pending).Select(key => key.Entry.Stream).ToHashSet();

        // An older head cannot replace one that cannot be read, since the input between the two is gone.
        var damagedStreams = _unreadable.Values.Select(record => record.Stream).ToHashSet();
        foreach (var stream in NotLate(inOrder).GroupBy(key => key.Entry.Stream)
            .Where(keys => !damagedStreams.Contains(keys.Key)))
        {
            try
            {
                if (FurthestHead(stream) is { } head)
                {
                    var (state, graphs) = HeadPayload.Read(head.Stream, Join(head), GraphOf);
                    check(state);
                    streams.Add(new(state, head, graphs));
                }
                else if (!pending.Contains(stream.Key) && !IsFirstWriteOfVersion1(stream))
                {
                    throw new InvalidDataException("its head is missing, as when a copy of the topic is incomplete");
                }
            }
            catch (InvalidDataException broken)
            {
                damage.Add($"the stream {Excerpt.Of(stream.Key)}: {broken.Message.TrimEnd('.')}");
            }
        }

        var previous = claims is [.., var last, _] ? last : null;
        var lastGroup = previous is null ? null : Encoding.UTF8.GetString(_records[previous].Payload.Span);
        return new(streams, damage, Obsolete(streams, claims), lastGroup, _foreign) { LastInput = previous?.Entry.Stream ?? "" };
    }

    /// <summary>Graphs and heads, except those whose writer's claim is followed by another claim and then by them.</summary>
    private static IEnumerable<StateKey> NotLate(List<StateKey> inOrder)
    {
        var (claimed, owner) = (new HashSet<long>(), -1L);
        foreach (var key in inOrder)
        {
            if (key.Entry.Kind == RecordKind.Claim)
            {
                claimed.Add(owner = key.Entry.Number);
            }
            else if (key.Entry.Kind != RecordKind.Pending && (key.Entry.Epoch == owner || !claimed.Contains(key.Entry.Epoch)))
            {
                yield return key;
            }
        }
    }

    // Release 0.1.0 wrote no pending records. The values of a first write that was cut short have consecutive numbers.
    private static bool IsFirstWriteOfVersion1(IEnumerable<StateKey> keys)
    {
        var entries = keys.Select(key => key.Entry).Distinct().ToList();
        return entries.TrueForAll(entry => entry.Epoch < StateEntry.MinRandomEpoch)
            && entries[^1].Number - entries[0].Number == entries.Count - 1;
    }

    // The furthest rather than the last, so that a restored stream wins over one that a worker started afresh meanwhile.
    private StateEntry? FurthestHead(IEnumerable<StateKey> keys) => keys
        .Where(key => key.Entry.Kind == RecordKind.Head)
        .GroupBy(key => key.Entry)
        .Where(chunks => chunks.Count() == chunks.Key.Chunks)
        .Select(chunks => chunks.Key)
        .Reverse()
        .MaxBy(head => HeadPayload.NextSequence(Join(head)));

    private Snapshot GraphOf(StateEntry graph) => graph.Keys.All(_records.ContainsKey)
        ? GraphPayload.Read(graph.Stream, Join(graph))
        : throw new InvalidDataException(
            "a graph of its window is missing, as when the topic deletes instead of compacting, or a copy is incomplete");

    // If the deleting is cut short, what is left must still read the same. So whatever explains a record goes only after that
    // record has gone: a claim that shows it to be late, a pending record, or damage.
    private byte[][][] Obsolete(List<StoredStream> streams, List<StateKey> claims)
    {
        var needed = streams.SelectMany(stream => stream.Graphs.Append(stream.Head)).ToHashSet();
        var goesLast = _records.Keys.Where(key => !needed.Contains(key.Entry)).Except(claims.TakeLast(ClaimsKept))
            .ToLookup(key => key.Entry.Kind is RecordKind.Claim or RecordKind.Pending, key => key.ToBytes());
        return [[.. goesLast[false]], [.. goesLast[true], .. _unreadable.Keys.Select(Encoding.Latin1.GetBytes)]];
    }

    private byte[] Join(StateEntry entry)
    {
        using var joined = new MemoryStream();
        foreach (var key in entry.Keys)
        {
            joined.Write(_records[key].Payload.Span);
        }

        return joined.ToArray();
    }
}
