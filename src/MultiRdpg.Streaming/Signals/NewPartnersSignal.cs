using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Each node's partners that it did not have before: "scanner had 31 new partners a day, against 0.2 usually." The model makes
/// an edge the less likely, the fewer partners its ends have. So meeting a mailing list is little, and seeking out the quiet is
/// much.
/// </summary>
internal sealed class NewPartnersSignal : NodeCountSignal
{
    public override string Name => "new partners";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    protected override string Measure => "new partners";

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var (nodes, pairs) = (outliers.Nodes, change.PairsAt(outliers.Nodes));
        var involvement = Involvement.Of(change, pairs, pair => pair.Share.Before == 0 ? pair.Share.After : 0);
        var way = new Way(change, nodes, pairs, involvement);
        var partners = change.NewAmong(way.Pairs.Where(pair => pair.Source != pair.Target)) * (1.0 / nodes.Length);
        return !change.Confirms(partners, 1) ? null : new(
            $"{change.Names(nodes)} {way.Verb} {Numbers.Count(partners.After, "new partner")} {change.Per()}"
            + $"{(nodes.Length > 1 ? " on average" : "")}, against {Numbers.Text(partners.Before)} usually.",
            nodes, involvement);
    }

    /// <summary>The exposure is that of all nodes, so that a day on which everyone meets strangers singles out nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Row Count(Recent recent, int age, int past)
    {
        var (graph, seen, lags) = (recent.Graph(age), recent.Seen(age), recent.Lags(age, past));

        // All that an edge needs of a node lies in one place, so it costs one cache miss.
        var pooled = Buffers<Tally>.Rent(graph.Pairs.NodeCount);
        var tallies = pooled.AsSpan(0, graph.Pairs.NodeCount);
        for (var node = 0; node < tallies.Length; node++)
        {
            tallies[node] = new() { Worth = Worth(graph.Degrees[node]) };
        }

        var highs = graph.Pairs.Highs;
        foreach (var (low, start, end) in graph.Pairs.Rows)
        {
            var own = tallies[low];
            for (var e = start; e < end; e++)
            {
                Prefetch.Ahead(pooled, highs, e);
                if ((seen[e] & lags) == 0 && highs[e] != low)
                {
                    ref var other = ref tallies[highs[e]];
                    (own.Sum, own.Partners) = (own.Sum + other.Worth, own.Partners + 1);
                    (other.Sum, other.Partners) = (other.Sum + own.Worth, other.Partners + 1);
                }
            }

            tallies[low] = own;
        }

        // A single new pair is for the signal of that name.
        var (counts, total) = (graph.NewRow(), 0.0);
        for (var node = 0; node < tallies.Length; node++)
        {
            counts[node] = tallies[node].Sum * (1 - (1f / Math.Max(1, tallies[node].Partners)));
            total += tallies[node].Sum;
        }

        // A few edges count as new in any snapshot, so that in a frozen graph there is something to be a share of.
        Buffers<Tally>.Return(pooled);
        return new(
            recent.BySlot(age, counts), null,
            (float)Math.Max(0, (total / 2) - counts.DefaultIfEmpty().Max() / 2) + (Tuning.Floor * graph.Volume));
    }

    protected override double? Shown(Recent recent, int age, int run, int node) =>
        Novelty.CountAt(recent, age, Math.Max(run, age + 1), node);

    protected override int Ages(Recent recent) => Novelty.Ages(recent);

    /// <summary>
    /// What a new partner with this degree counts: 2 if it has no other edge, and about a fifth if it has five.
    /// </summary>
    private static float Worth(float degree) => 2 / (degree * MathF.Sqrt(degree));

    /// <summary>What a node counts as a partner, and its own new partners with the sum of what they count.</summary>
    private struct Tally
    {
        public float Worth;
        public float Sum;
        public int Partners;
    }
}
