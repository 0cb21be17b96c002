using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Queries;

/// <summary>
/// Answers questions about a stream from a saved state, which shares the detector's immutable window. So it copies nothing,
/// takes no lock, and may be used on any thread while the detector goes on.
/// </summary>
internal sealed class KeptNetwork
{
    /// <summary>How many of the newest snapshots are compared with the rest, unless an onset divides them.</summary>
    public const int Newest = 3;

    private readonly Lazy<CommunityMap?> _communities;

    public KeptNetwork(DetectorState state, DetectorOptions options)
        : this(WindowOf(state), options, window => CommunitiesOf(state, window, options))
    {
    }

    /// <summary>With communities that are already known, and with their members.</summary>
    public KeptNetwork(DetectorState state, DetectorOptions options, CommunityMap? communities)
        : this(WindowOf(state), options, _ => communities)
    {
    }

    private KeptNetwork(Window window, DetectorOptions options, Func<Window, CommunityMap?> communities)
    {
        (Window, Weighted, Directed) = (window, options.Weighted, options.Directed);
        _communities = new(() => communities(window), LazyThreadSafetyMode.PublicationOnly);
        Times = [.. window.Members.Select(member => member.Time.UtcDateTime)];
    }

    public Window Window { get; }

    public bool Weighted { get; }

    public bool Directed { get; }

    public DateTime[] Times { get; }

    /// <summary>The largest first.</summary>
    public IReadOnlyList<Community> Communities => _communities.Value?.Communities ?? [];

    public bool CommunitiesAreLearnt => _communities.Value?.Learnt ?? false;

    /// <summary>Whether an answer may name a node. The others are still counted.</summary>
    public Func<string, bool> MayName { get; init; } = _ => true;

    /// <summary>The ids of its nodes.</summary>
    public IEnumerable<string> Nodes => Window.Ids.Where(MayName);

    /// <summary>By its id, or else by its name.</summary>
    public Community? Community(string key) =>
        Communities.FirstOrDefault(each => each.Id == key) ?? Communities.FirstOrDefault(each => each.Name == key);

    public Community? CommunityOf(string node) => Communities.FirstOrDefault(each => each.Members.Contains(node));

    /// <summary>Where a node stands among the window's ids; negative if it is not there.</summary>
    public int PlaceOf(string node) => Array.BinarySearch(Window.Ids, node, IdOrder.Instance);

    /// <summary>How many snapshots come before an onset; if they are too few for a usual range, all but the newest few.</summary>
    public int CountBefore(DateTimeOffset? onset) =>
        Times.Count(time => time < onset) is var count && count > Times.Length / 4 && count < Times.Length
            ? count
            : Math.Max(Times.Length / 2, Times.Length - Newest);

    private static Window WindowOf(DetectorState state) => (state.Window as SnapshotList)?.Window ?? Window.Of(state.Window);

    private static CommunityMap? CommunitiesOf(DetectorState state, Window window, DetectorOptions options)
    {
        try
        {
            return new Detector(options, state with { Window = new SnapshotList(window) { IsAsPacked = true } }).Communities;
        }
        catch (InvalidDataException)
        {
            // Another worker may run a later release. Its snapshots can still be counted.
            return null;
        }
    }
}
