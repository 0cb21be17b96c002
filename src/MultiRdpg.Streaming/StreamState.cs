using System.Runtime.InteropServices;
using MultiRdpg.Streaming.Changes;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming;

/// <summary>All that a detector knows between two snapshots, and its stored form. Immutable.</summary>
/// <param name="Next">The sequence number of the next snapshot.</param>
/// <param name="Window">The last snapshots since the last onset.</param>
/// <param name="History">A few numbers for many more of them.</param>
/// <param name="Wander">How the volume strayed before that onset.</param>
/// <param name="Model">U, on the window's nodes.</param>
/// <param name="Dimension">The d that the spectrum asks for.</param>
/// <param name="LastAlert">The sequence number of the last alert, or -1.</param>
/// <param name="Raised">Whether the homogeneity test has alerted, and not passed since.</param>
internal sealed record StreamState(
    long Next, Window Window, History History, Wander Wander, RollingModel Model, AutoDimension Dimension, long LastAlert,
    bool Raised)
{
    // The layout is little-endian, in the order of Save. Any change to it needs a new version, and a reader for the old.
    private const byte Version = 1;

    public static StreamState Empty { get; } = new(
        0, Window.Empty, History.Empty, default, RollingModel.Empty, AutoDimension.Initial, -1, false);

    /// <exception cref="InvalidDataException">The state is damaged, or comes from a later version.</exception>
    public static StreamState Restore(DetectorState state)
    {
        var snapshots = state.Window;
        Require(
            state.NextSequence >= snapshots.Count && snapshots.Count <= DetectorOptions.LargestWindow, "the number of snapshots");
        Require(snapshots.Zip(snapshots.Skip(1)).All(
            pair => pair.First.Stream == pair.Second.Stream && pair.First.Time < pair.Second.Time), "the order of the snapshots");
        using var reader = new BinaryReader(new MemoryStream(state.Memory.ToArray()));
        try
        {
            if (reader.ReadByte() is not Version and var version)
            {
                throw new InvalidDataException(
                    $"The detector's state has version {version}, and this release reads version {Version}.");
            }

            var restored = Read(reader, state.NextSequence, Window.Of(snapshots));
            Require(reader.BaseStream.Position == reader.BaseStream.Length, "its length");
            return restored;
        }
        catch (EndOfStreamException exception)
        {
            throw new InvalidDataException("The detector's state is cut short.", exception);
        }
    }

    /// <summary>The stream as if it had begun so many snapshots ago.</summary>
    public StreamState Restarted(int run)
    {
        var window = Window.Newest(run);
        return this with { Window = window, History = History.Restarted(run), Model = Model.On(window) };
    }

    public DetectorState Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(LastAlert);
        writer.Write(Raised);
        Write<int>(writer, [Dimension.Value, .. Dimension.Votes]);
        Write<Turnover>(writer, [.. History.Entries]);
        Write(writer, [Wander]);
        writer.Write((byte)Model.Columns.Length);
        foreach (var column in Model.Columns)
        {
            Write<float>(writer, Array.ConvertAll(column, value => (float)value));
        }

        return new(Next, Window.Snapshots, bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
    }

    private static StreamState Read(BinaryReader reader, long next, Window window)
    {
        var (lastAlert, raised) = (reader.ReadInt64(), reader.ReadBoolean());
        Require(lastAlert >= -1 && lastAlert < next, "the last alert");

        var dimensions = Read<int>(reader);
        Require(dimensions.Length is >= 1 and <= AutoDimension.VotesKept + 1
            && dimensions.All(d => d is >= 1 and <= DetectorOptions.LargestDimension), "the dimension");

        var entries = Read<Turnover>(reader);
        Require(
            entries.Length <= History.Longest
            && entries.All(entry => entry is { Edges: >= 0, FromLast: >= -1, FromSecondLast: >= -1, FromFar: >= -1 })
            && entries.TakeLast(window.Count).Select(entry => entry.Edges)
                .SequenceEqual(window.Snapshots.Select(snapshot => snapshot.Graph.EdgeCount)),
            "the history");

        var wander = Read<Wander>(reader);
        Require(wander is [{ IsPossible: true }], "the volume's wander");

        var columns = Enumerable.Range(0, reader.ReadByte())
            .Select(_ => Array.ConvertAll(Read<float>(reader), value => (double)value)).ToArray();
        Require(
            columns.Length <= DetectorOptions.LargestDimension
                && columns.All(column => column.Length == window.NodeCount && column.All(value => Math.Abs(value) <= 1.001)),
            "the model");
        return new(next, window, new(entries), wander[0], new(window.Ids, columns),
            new(dimensions[0], dimensions[1..]), lastAlert, raised);
    }

    private static void Write<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var length = reader.ReadInt32();
        Require(length >= 0 && length <= reader.BaseStream.Length - reader.BaseStream.Position, "a length");
        return [.. MemoryMarshal.Cast<byte, T>(reader.ReadBytes(length))];
    }

    private static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The detector's state is damaged: {what} cannot be right.");
        }
    }
}
