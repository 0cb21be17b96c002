using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// How unfamiliar each node's partners are, whatever their number: "ann, bo and cy changed partners: 80% of their edges are
/// now with nodes that were rare or absent before."
/// </summary>
internal sealed class OtherPartnersSignal : NodeMeanSignal
{
    public override string Name => "other partners";

    public override Moves Watches => Moves.Rises;

    protected override string Measure => "how new its partners are, from 0 to 1";

    public override double HeadStart(int sign) => Tuning.OtherPartnersHeadStart;

    public override string Describe(Comparison change, Subjects subjects)
    {
        var nodes = subjects.Own;
        var pairs = change.PairsAt(nodes);
        var moved = pairs.Where(pair => pair.Share.After > 2 * pair.Share.Before).Sum(pair => pair.Share.After);
        var share = moved / Math.Max(1e-9, pairs.Sum(pair => pair.Share.After));
        return $"{change.Names(nodes)} changed partners: {Phrases.Percent(share)} "
            + $"of {(nodes.Length > 1 ? "their" : "its")} edges are now with nodes that were rare or absent before.";
    }

    /// <summary>An edge scores from 0, if every snapshot of the past had it, to 1, if none did.</summary>
    protected override float[] Sums(Recent recent, int age, int past)
    {
        var lags = recent.Lags(age, past);
        var known = BitOperations.PopCount(lags);
        float[] scores = [.. Enumerable.Range(0, known + 1).Select(times => 1 - MathF.Sqrt((float)times / Math.Max(1, known)))];
        return recent.OnWindowNodes(age, EdgeScores.Sums(recent.Graph(age), new ByTimesSeen(recent.Seen(age), lags, scores)));
    }

    protected override int Ages(Recent recent) => Novelty.Ages(recent);

    private readonly struct ByTimesSeen(uint[] seen, uint lags, float[] scores) : IEdgeScore
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Of(int pair, bool isLoop) => scores[BitOperations.PopCount(seen[pair] & lags)];
    }
}
