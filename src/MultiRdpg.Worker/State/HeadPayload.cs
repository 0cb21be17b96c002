using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Worker.State;

/// <summary>A <see cref="Checkpoint"/> as it is stored, with the names of its window's graphs in place of the graphs.</summary>
internal static class HeadPayload
{
    public static byte[] Write(Checkpoint state, IReadOnlyCollection<StateEntry> graphs) => Payload.Write(writer =>
    {
        writer.WriteList(graphs, graph =>
        {
            writer.Write7BitEncodedInt64(graph.Epoch);
            writer.Write7BitEncodedInt64(graph.Number);
            writer.Write7BitEncodedInt(graph.Chunks);
        });
        writer.Write(state.Detector.NextSequence);
        writer.WriteBlock(state.Detector.Memory.Span);
        writer.Write(state.Offset);
        writer.WriteList(state.Recent, seen =>
        {
            writer.Write(seen.Time.UtcTicks);
            writer.Write(seen.Fingerprint);
        });
        writer.WriteBlock(ResultJson.Write(state.Last));
        writer.Write(state.LastAt.UtcTicks);
        writer.Write(state.LastChangeAt?.UtcTicks ?? 0);
        writer.Write(state.Settings);
        writer.Write(state.LastSpikeAt?.UtcTicks ?? 0);
        writer.Write(state.IsBackfill);
        writer.WriteList(state.BackfilledIncidents, writer.Write);
        if (state.LastChangeScore is { } score)
        {
            writer.Write7BitEncodedInt(score);
        }
    });

    /// <exception cref="InvalidDataException">
    /// The bytes are not a head, or <paramref name="graphOf"/> lacks one of its graphs.
    /// </exception>
    public static (Checkpoint State, StateEntry[] Graphs) Read(
        string stream, byte[] payload, Func<StateEntry, Snapshot> graphOf) =>
        Payload.Read(payload, reader =>
        {
            var graphs = ReadGraphs(reader, stream);
            Payload.Require(
                graphs.Distinct().Count() == graphs.Length
                    && graphs.All(graph => graph.Chunks is > 0 and <= StateKey.MostChunks));
            var state = new Checkpoint(
                new DetectorState(reader.ReadInt64(), Window.Pack(graphs.Select(graphOf)), reader.ReadBlock()),
                reader.ReadInt64(),
                reader.ReadList(() => new SeenSnapshot(reader.ReadTime(), reader.ReadInt64())),
                ResultJson.Parse(reader.ReadBlock()),
                reader.ReadTime(),
                reader.ReadOptionalTime(),
                reader.ReadString());
            if (reader.HasMore())
            {
                state = state with
                {
                    LastSpikeAt = reader.ReadOptionalTime(),
                    IsBackfill = reader.ReadBoolean(),
                    BackfilledIncidents = reader.ReadList(reader.ReadString),
                    LastChangeScore = reader.HasMore() ? reader.Read7BitEncodedInt() : null,
                };
            }

            Payload.Require(
                state.Stream == stream && state.Recent.Count > 0 && state.Last.Sequence == state.Detector.NextSequence - 1);
            return (state, graphs);
        });

    /// <summary>How many snapshots the stream had had; the head's graphs are not needed for this.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a head.</exception>
    public static long NextSequence(byte[] payload) => Payload.Read(payload, reader =>
    {
        ReadGraphs(reader, "");
        var next = reader.ReadInt64();
        reader.BaseStream.Position = payload.Length;
        return next;
    });

    private static StateEntry[] ReadGraphs(BinaryReader reader, string stream) => reader.ReadList(() => new StateEntry(
        RecordKind.Graph, reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), stream, reader.Read7BitEncodedInt()));
}
