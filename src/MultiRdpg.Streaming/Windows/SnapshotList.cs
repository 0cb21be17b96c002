using System.Collections;

namespace MultiRdpg.Streaming.Windows;

/// <summary>A window's snapshots as they came. Each is unpacked only when its nodes or edges are read.</summary>
internal sealed class SnapshotList(Window window) : IReadOnlyList<Snapshot>
{
    public Window Window => window;

    /// <summary>Whether the window is just what packing these snapshots again would give.</summary>
    public bool IsAsPacked { get; init; }

    public int Count => window.Count;

    public Snapshot this[int index] => window.Members[index].ToSnapshot(window.Ids);

    public IEnumerator<Snapshot> GetEnumerator() =>
        window.Members.Select(member => member.ToSnapshot(window.Ids)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
