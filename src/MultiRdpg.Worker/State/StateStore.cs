using System.Text;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.State;

/// <summary>Runs a step that needs much memory, and may run it again if there is too little.</summary>
internal delegate Task<T> Admission<T>(Func<T> step, CancellationToken cancellationToken);

/// <summary>The records of one save, and what changes once they are written. A null in Streams forgets that stream.</summary>
internal sealed record StateWrite(
    List<(byte[] Key, byte[]? Value)> Records, Dictionary<string, StoredStream?> Streams, byte[][] Replaced, byte[][] Pending);

/// <summary>
/// The state of one partition's streams, for as long as this worker owns it. Not thread-safe, and of no use after a call fails.
/// </summary>
/// <remarks>
/// No key is written twice, so compaction can never put a late or half-written record in the place of a good one. An owner
/// is the only writer, so its records get consecutive offsets; if they do, no other worker's claim came before them. Only then
/// does it delete what they replace, which any later owner will therefore also find replaced, however late the tombstones land.
/// </remarks>
internal sealed class StateStore(IStatePartition partition)
{
    private readonly Dictionary<string, StoredStream> _streams = new(StringComparer.Ordinal);
    private readonly Queue<byte[][]> _obsolete = [];
    private long _epoch;
    private long _nextOffset;
    private long _nextNumber;

    /// <summary>The topic whose streams these are. A claim names it, so that two deployments can tell each other apart.</summary>
    public string Input { get; init; } = "";

    public Admission<LoadedState> AdmitDecoding { get; init; } = (step, _) => Task.FromResult(step());

    public Admission<StateWrite> AdmitEncoding { get; init; } = (step, _) => Task.FromResult(step());

    /// <summary>Fences every earlier owner, then reads what they left. It deletes nothing.</summary>
    /// <exception cref="FencedException">Another worker has claimed the partition meanwhile.</exception>
    public async Task<LoadedState> ClaimAsync(string group, Action<Checkpoint> check, CancellationToken cancellationToken)
    {
        _epoch = Random.Shared.NextInt64(StateEntry.MinRandomEpoch, long.MaxValue);
        var key = new StateKey(new(RecordKind.Claim, 0, _epoch, Input, 1), 0).ToBytes();
        var claim =
            (await partition.AppendAsync([(key, Envelope.Seal(key, Encoding.UTF8.GetBytes(group)))], cancellationToken))[0];

        // A broker that has dropped a repeated write as such may not say where the first one went.
        var scan = claim >= 0 ? new StateScan() : throw new FencedException();
        await partition.ReadAsync(claim, scan.Add, cancellationToken);
        var loaded = await AdmitDecoding(() => scan.Finish(claim, check), cancellationToken);
        _nextOffset = scan.End;
        foreach (var stream in loaded.Streams)
        {
            _streams[stream.State.Stream] = stream;
        }

        foreach (var round in loaded.Obsolete)
        {
            _obsolete.Enqueue(round);
        }

        return loaded;
    }

    /// <summary>Stores each stream's new state, where null forgets the stream, and gives the bytes written.</summary>
    /// <exception cref="FencedException">The states may or may not count.</exception>
    public async Task<long> SaveAsync(IEnumerable<(string Stream, Checkpoint? State)> states, CancellationToken cancellationToken)
    {
        // Otherwise an older head could come back when a stream is forgotten.
        await DeleteObsoleteAsync(cancellationToken);
        var write = await AdmitEncoding(() => Encode(states), cancellationToken);
        foreach (var (stream, stored) in write.Streams)
        {
            _streams.Remove(stream);
            if (stored is not null)
            {
                _streams[stream] = stored;
            }
        }

        await AppendAsync(write.Records, cancellationToken);
        _obsolete.Enqueue(write.Replaced);
        _obsolete.Enqueue(write.Pending);
        return write.Records.Sum(record => (long)record.Key.Length + (record.Value?.Length ?? 0));
    }

    /// <summary>Deletes what the load found of no use, damage included, and what the acknowledged states have replaced.</summary>
    public async Task DeleteObsoleteAsync(CancellationToken cancellationToken)
    {
        while (_obsolete.TryDequeue(out var keys))
        {
            await AppendAsync([.. keys.Select(key => (key, (byte[]?)null))], cancellationToken);
        }
    }

    private static byte[][] KeysOf(List<StateEntry> entries) =>
        [.. entries.SelectMany(entry => entry.Keys).Select(key => key.ToBytes())];

    // It only uses up numbers, so it can be run again.
    private StateWrite Encode(IEnumerable<(string Stream, Checkpoint? State)> states)
    {
        var (records, replaced) = (new List<(byte[] Key, byte[]? Value)>(), new List<StateEntry>());
        var (pending, changed) = (new List<StateEntry>(), new Dictionary<string, StoredStream?>(StringComparer.Ordinal));
        foreach (var (stream, state) in states)
        {
            var old = changed.GetValueOrDefault(stream, _streams.GetValueOrDefault(stream));
            changed[stream] = null;
            if ((old is null) != (state is null))
            {
                pending.Add(Split(RecordKind.Pending, stream, [], records));
            }

            if (state is not null)
            {
                var stored = changed[stream] = Store(state, old, records);
                replaced.AddRange(old?.Graphs.Except(stored.Graphs).Append(old.Head) ?? []);
            }
            else if (old is not null)
            {
                records.AddRange(old.Head.Keys.Select(key => (key.ToBytes(), (byte[]?)null)));
                replaced.AddRange(old.Graphs);
            }
        }

        return new(records, changed, KeysOf(replaced), KeysOf(pending));
    }

    private StoredStream Store(Checkpoint state, StoredStream? old, List<(byte[] Key, byte[]? Value)> records)
    {
        // A stream's times rise, so a time names one snapshot. It is another graph only if nodes were erased from it.
        var written = (old?.State.Detector.Window.Zip(old.Graphs) ?? [])
            .ToLookup(graph => Identity(graph.First), graph => graph.Second);
        StateEntry[] graphs = [.. state.Detector.Window.Select(GraphEntry)];
        return new(state, Split(RecordKind.Head, state.Stream, HeadPayload.Write(state, graphs), records), graphs);

        StateEntry GraphEntry(Snapshot snapshot) =>
            written[Identity(snapshot)].FirstOrDefault()
                ?? Split(RecordKind.Graph, state.Stream, GraphPayload.Write(snapshot), records);

        static (DateTimeOffset, int, int) Identity(Snapshot snapshot) =>
            (snapshot.Time, snapshot.Graph.NodeCount, snapshot.Graph.EdgeCount);
    }

    private StateEntry Split(RecordKind kind, string stream, byte[] payload, List<(byte[] Key, byte[]? Value)> records)
    {
        var entry = new StateEntry(kind, _epoch, _nextNumber++, stream, StateKey.MostChunks);
        var room = Math.Max(1, partition.RecordBytes - Envelope.Overhead - new StateKey(entry, entry.Chunks).ToBytes().Length);
        entry = entry with { Chunks = (Math.Max(0, payload.Length - 1) / room) + 1 };
        foreach (var chunk in entry.Keys)
        {
            var (key, start) = (chunk.ToBytes(), chunk.Chunk * room);
            records.Add((key, Envelope.Seal(key, payload.AsSpan(start, Math.Min(room, payload.Length - start)))));
        }

        return entry;
    }

    private async Task AppendAsync(List<(byte[] Key, byte[]? Value)> records, CancellationToken cancellationToken)
    {
        foreach (var offset in records.Count == 0 ? [] : await partition.AppendAsync(records, cancellationToken))
        {
            if (offset != _nextOffset++)
            {
                throw new FencedException();
            }
        }
    }
}
