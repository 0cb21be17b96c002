using System.Runtime.InteropServices;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>
/// Opens version 1, a fixed little-endian layout. Its model and its edge counts carry over. It had no calibration, so
/// that is learnt from the window.
/// </summary>
internal static class Version1
{
    // Each snapshot of the history had its edges, and then three counts of turnover.
    private const int NumbersInHistory = 4;

    /// <param name="start">The sequence number and the window.</param>
    /// <param name="memory">What follows the version.</param>
    public static StreamState Read(StreamState start, ReadOnlyMemory<byte> memory)
    {
        using var reader = new BinaryReader(new MemoryStream(memory.ToArray()));
        var (lastAlert, raised) = (reader.ReadInt64(), reader.ReadBoolean());
        StateChecks.Require(lastAlert >= -1 && lastAlert < start.Next, "the last alert");
        var dimensions = Read<int>(reader);
        StateChecks.Require(dimensions.Length > 0, "the dimension");
        int[] edges = [.. Read<int>(reader).Where((_, i) => i % NumbersInHistory == 0).Reverse()];
        var snapshots = start.Window.Members.Reverse().ToArray();
        StateChecks.Require(
            edges.Take(snapshots.Length).SequenceEqual(snapshots.Select(each => each.Graph.EdgeCount)), "the history");

        // How far the volume wandered, which the drift now measures.
        _ = Read<double>(reader);
        double[][] columns = [.. Enumerable.Range(0, reader.ReadByte())
            .Select(_ => Array.ConvertAll(Read<float>(reader), value => (double)value))];
        StateChecks.Require(reader.BaseStream.Position == reader.BaseStream.Length, "its length");
        return start with
        {
            History = Dated(edges, Array.ConvertAll(snapshots, snapshot => snapshot.Time.UtcTicks)),
            Model = new(start.Window.Ids, columns),
            Dimension = new(dimensions[0], dimensions[1..]),
            HomogeneityRaised = raised,
            Ignored = (null, 0),
            IsFromEarlierRelease = true,
        };
    }

    /// <summary>
    /// It kept no times beyond the window's, and counted the cycle in snapshots. So older ones get the usual gap.
    /// </summary>
    private static History Dated(int[] edges, long[] ticks)
    {
        long[] gaps = [.. ticks.Zip(ticks.Skip(1), (newer, older) => newer - older).Order()];
        var gap = gaps.Length > 0 ? gaps[(gaps.Length - 1) / 2] : 0;
        var older = gap == 0 ? 0 : (int)Math.Min(edges.Length - ticks.Length, ticks[^1] / gap);
        long[] all = [.. ticks, .. Enumerable.Range(1, older).Select(back => ticks[^1] - (back * gap))];
        float[] counts = [.. edges.Take(all.Length).Select(count => (float)count)];
        return new(all, new Dictionary<string, float[]> { [AllSignals.Edges.Name] = counts });
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var length = reader.ReadInt32();
        StateChecks.Require(length >= 0 && length <= reader.BaseStream.Length - reader.BaseStream.Position, "a length");
        return [.. MemoryMarshal.Cast<byte, T>(reader.ReadBytes(length))];
    }
}
