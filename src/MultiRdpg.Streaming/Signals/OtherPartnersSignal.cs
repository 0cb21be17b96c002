using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// How unlikely each node's partners are, whatever their number: "ann, bo and cy changed partners: 80% of their edges are new,
/// against 10% usually." An unfamiliar partner is the less likely if the model puts it in another community. That tells most
/// where nearly every edge is new anyway.
/// </summary>
internal sealed class OtherPartnersSignal : NodeMeanSignal
{
    public override string Name => "other partners";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    protected override string Measure => "how unusual its partners are (0 familiar, 1 new, 2 new and from another community)";

    public override Account? Describe(Comparison change, Outliers outliers) => Describe(change, outliers.Nodes);

    /// <summary>By whichever share of their edges rose most.</summary>
    public static Account? Describe(Comparison change, int[] nodes)
    {
        var labels = change.Recent.Partition.Labels;
        var pairs = change.PairsAt(nodes, directed: false);
        var all = Figure.Sum(pairs.Select(pair => pair.Share));
        var whose = nodes.Length > 1 ? "their" : "its";
        var moved = pairs.Where(pair => pair.Share.After > 2 * pair.Share.Before);
        var (share, what) = new[]
        {
            (Share: change.NewAmong(pairs) / all, What: "are new"),
            (Share: Figure.Sum(pairs.Where(pair => Crosses(labels, pair.Source, pair.Target)).Select(pair => pair.Share)) / all,
                What: "are with other communities"),
        }.MaxBy(each => each.Share.Change);
        var frequent = Figure.Sum(moved.Select(pair => pair.Share)) / all;
        (share, what) = 2 * share.Change < frequent.Change - (change.NewAmong(pairs) / all).Before
            ? (frequent, "are with nodes that were rare or absent before")
            : (share, what);

        // A single new pair is for the signal of that name.
        return moved.Count() < 2 || all.Before == 0 || !change.Confirms(share, 1) ? null : new(
            $"{change.Names(nodes)} changed partners: {Numbers.Percent(share.After)} of {whose} edges {what}, "
            + $"against {Numbers.Percent(share.Before)} usually.",
            nodes,
            Involvement.Of(
                change, change.Directed ? change.PairsAt(nodes) : pairs, pair => pair.Share.After - (2 * pair.Share.Before)));
    }

    /// <summary>
    /// An edge scores from 0, if every snapshot of the past had it, to 1, if none did; twice that between communities.
    /// </summary>
    protected override float[] Sums(Recent recent, int age, int past)
    {
        var lags = recent.Lags(age, past);
        var known = BitOperations.PopCount(lags);
        float[] scores = [.. Enumerable.Range(0, known + 1).Select(times => 1 - MathF.Sqrt((float)times / Math.Max(1, known)))];
        var labels = recent.Partition.OwnLabels(recent.Index(age));
        return EdgeScores.Sums(recent.Graph(age), new Unlikeliness(recent.Seen(age), lags, scores, labels));
    }

    protected override int Ages(Recent recent) => Novelty.Ages(recent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Crosses(int[] labels, int one, int other) =>
        labels[one] != labels[other] & labels[one] != Partition.None & labels[other] != Partition.None;

    private readonly struct Unlikeliness(uint[] seen, uint lags, float[] scores, int[] labels) : IEdgeScore
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Of(int pair, int low, int high) =>
            scores[BitOperations.PopCount(seen[pair] & lags)] * (Crosses(labels, low, high) ? 2 : 1);
    }
}
