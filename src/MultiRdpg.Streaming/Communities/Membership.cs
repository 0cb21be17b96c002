using System.Collections.Immutable;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Communities.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>What a stream knows of who belongs where: what its snapshots said, or else what it has learnt. Immutable.</summary>
/// <param name="Told">Each node's community, as the last snapshot that listed it gave it.</param>
/// <param name="Learnt">Empty while communities are given or off.</param>
/// <param name="Revision">See <see cref="CommunityOverview.Revision"/>.</param>
internal sealed record Membership(ImmutableDictionary<string, string> Told, LearntCommunities Learnt, long Revision)
{
    // Beyond so many, nodes that were listed but are not in the window are forgotten.
    private const int MostAbsent = 100_000;

    private const int CommunitiesInOverview = 12;
    private const int MembersInOverview = 3;

    public static Membership Empty { get; } = new(ImmutableDictionary<string, string>.Empty, LearntCommunities.Empty, 0);

    /// <summary>Takes in the window's newest snapshot.</summary>
    /// <param name="window">The snapshots.</param>
    /// <param name="listed">The newest one's <see cref="Snapshot.Communities"/>.</param>
    /// <param name="step">Its step.</param>
    /// <param name="options">The detector's.</param>
    /// <param name="random">This snapshot's.</param>
    public (Membership Next, Partition Partition) With(
        Window window, IReadOnlyDictionary<string, string>? listed, long step, DetectorOptions options, SeededRandom random)
    {
        var (degrees, isOn) = (window.TotalDegrees(), options.Communities != CommunityMode.Off);
        var told = !isOn ? Empty.Told
            : Told.SetItems(listed?.Where(each => !string.IsNullOrEmpty(each.Value) && !options.Ignores(each.Key)) ?? []);
        told = told.Count > window.NodeCount + MostAbsent
            ? told.RemoveRange(told.Keys.Where(id => window.PlaceOf(id) < 0))
            : told;

        var refit = step + 1 >= Tuning.WarmUp && (step + 1) % Tuning.LearningInterval == 0;
        var learns = isOn && told.IsEmpty && options.CommunityTable is null;
        var next = new Membership(told, learns ? Learnt.Next(window, degrees, refit, random) : LearntCommunities.Empty, Revision);
        var partition = next.On(window, degrees, options);

        // Newcomers join learnt communities all the time, so those are announced with each fit.
        return (learns && !refit && Revision != 0 ? next : next with { Revision = RevisionOf(partition) }, partition);
    }

    public Partition On(Window window, double[] totalDegrees, DetectorOptions options)
    {
        if (options.Communities == CommunityMode.Off)
        {
            return new(window, totalDegrees, _ => null, 0);
        }

        if (!Told.IsEmpty || options.CommunityTable is not null)
        {
            string? Given(int node) =>
                Told.GetValueOrDefault(window.Ids[node]) ?? options.CommunityTable?.GetValueOrDefault(window.Ids[node]);
            return new(window, totalDegrees, Given, options.SmallestCommunity);
        }

        var learnt = Learnt.On(window);
        return new(
            window, totalDegrees, node => learnt.Labels[node] is >= 0 and var label ? learnt.Identities[label].Id : null,
            Math.Max(Tuning.SmallestCommunity, options.SmallestCommunity),
            id => options.SmallestCommunity > 0 ? null : learnt.Identities.First(each => each.Id == id).Namesake);
    }

    /// <summary>The largest communities, and the newest snapshot's edges among them.</summary>
    public CommunityOverview? Overview(Partition partition, bool directed)
    {
        int[] largest = [.. partition.BySize.Take(CommunitiesInOverview)];
        return largest.Length == 0 ? null : new(
            partition.IsLearnt, partition.Count, Revision,
            Array.ConvertAll(largest, each => partition.Record(each, partition.Busiest(each).Take(MembersInOverview))),
            FlowMatrix.Mean(
                partition.Window, Array.ConvertAll(partition.Labels, label => Array.IndexOf(largest, label)), largest.Length,
                [partition.Window.Count - 1], directed));
    }

    /// <summary>Learnt communities have the rows of their own model, and given ones those of the window's.</summary>
    public CommunityMap? Map(Partition partition, RollingModel model)
    {
        var (ids, u) = (partition.Window.Ids, Learnt.On(partition.Window).U);
        IReadOnlyList<double> Row(int node) => partition.IsLearnt
            ? [.. u.Skip(node * Positions.Width).Take(Positions.Width).Select(value => Math.Round((double)value, 6))]
            : Array.ConvertAll(model.Columns, column => Math.Round(column[node], 6));
        return partition.Count == 0 ? null : new(
            partition.IsLearnt, Revision, [.. partition.BySize.Select(each => partition.Record(each, partition.Busiest(each)))],
            Enumerable.Range(0, ids.Length).Where(node => partition.Labels[node] != Partition.None)
                .ToDictionary(node => ids[node], Row));
    }

    private static long RevisionOf(Partition partition)
    {
        var digest = Enumerable.Range(0, partition.Count).Select(partition.Name)
            .Aggregate(Digest.Empty, (sum, id) => sum.With(id));
        for (var node = 0; node < partition.Labels.Length; node++)
        {
            digest = partition.Labels[node] is >= 0 and var label ? digest.With(partition.Window.Ids[node]).With(label) : digest;
        }

        return digest.Short;
    }
}
