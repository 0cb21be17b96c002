using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Each node's edges that close triangles among nodes that have only just met: "8 nodes that did not talk before now form a
/// group: a, b, c and 5 more." The forecast is none; how many a stream usually has is left to the calibration.
/// </summary>
internal sealed class NewGroupSignal : Signal
{
    private const int Words = GroupCandidates.Most / 64;

    public override string Name => "new group";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    protected override int[] SetSizes { get; } = Tuning.GroupSizes[1..];

    public override Forecast Forecast(Recent recent) => new(
        recent.Active.Count, slot => Unit.Node(recent.Active.Places[slot]),
        run => Novelty.HasPast(recent, run) ? Array.ConvertAll(Count(recent, run), Novelty.Residuals) : null,
        (unit, run) =>
        {
            // Once the onset has left the window, nothing tells new partners from old.
            var counts = recent.ByAge(
                run + Tuning.ShortestBaseline < recent.Count ? Novelty.Ages(recent) : 0,
                double (age) => Novelty.CountAt(recent, age, Math.Max(run, age + 1), unit.Source));
            return new(
                "new partners", () => counts, [.. counts.Select((count, age) => recent.IsQuiet(age) ? double.NaN : count)]);
        });

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var nodes = outliers.Nodes;
        var members = nodes.ToHashSet();
        bool IsInside(PairChange pair) =>
            pair.Source != pair.Target && members.Contains(pair.Source) && members.Contains(pair.Target);
        var edges = Figure.Sum(change.PairsAt(nodes, directed: false).Where(IsInside).Select(pair => pair.Share));
        var history = edges.Before == 0 ? "did not talk" : "talked less";

        // In a group each member has a partner in the usual snapshot, and most of that is new.
        var isTooSmall = nodes.Length < 3 || 2 * edges.After < nodes.Length || edges.After < 2 * edges.Before;
        return isTooSmall || !change.Confirms(edges, 1) ? null : new(
            $"{Numbers.Count(nodes.Length, "node")} that {history} before now form a group: {change.Names(nodes)}. "
            + $"They have {Numbers.Count(edges.After, "edge")} {change.Per()} among them"
            + (edges.Before == 0 ? "." : $", against {Numbers.Text(edges.Before)}."),
            nodes, Involvement.Of(change, change.PairsAt(nodes).Where(IsInside), pair => pair.Share.Change));
    }

    /// <summary>For each snapshot of the run, each active node's fresh edges whose ends share enough fresh partners.</summary>
    private static float[][] Count(Recent recent, int run)
    {
        var counted = recent.ByAge(run, age => Novelty.Count(recent, age, run));
        var candidates = new GroupCandidates(
            [.. counted.Select((own, age) => recent.BySlot(age, own))],
            [.. Enumerable.Range(run, Tuning.ShortestPast).Select(recent.Degrees)]);
        var nodes = Math.Max(1, Enumerable.Range(0, run).Max(age => recent.Graph(age).NodeCount));
        var slots = candidates.Slots;
        var partners = new ulong[candidates.Count * Words];
        var fresh = recent.ByAge(run, age => FreshPairsAmong(slots, recent, age, run));
        foreach (var pair in fresh.SelectMany(pairs => pairs))
        {
            int a = slots[Pair.Low(pair)], b = slots[Pair.High(pair)];
            partners[(a * Words) + (b / 64)] |= 1UL << b;
            partners[(b * Words) + (a / 64)] |= 1UL << a;
        }

        var popularity = candidates.Popularity(fresh.Sum(pairs => pairs.Length));
        int[] degrees = [.. partners.Chunk(Words).Select(words => words.Sum(BitOperations.PopCount))];
        return Array.ConvertAll(fresh, pairs =>
        {
            var counts = recent.Active.NewRow();
            foreach (var pair in pairs)
            {
                var (a, b, shared) = (slots[Pair.Low(pair)], slots[Pair.High(pair)], 0);
                for (var word = 0; word < Words; word++)
                {
                    shared += BitOperations.PopCount(partners[(a * Words) + word] & partners[(b * Words) + word]);
                }

                // All partners of a newcomer are fresh, so two of those share many by chance.
                var byChance = Math.Max((double)degrees[a] * degrees[b] / nodes, popularity[a] * popularity[b]);
                var needed = (int)(Tuning.SharedPartners + (2 * byChance));
                counts[Pair.Low(pair)] += shared >= needed ? 1 : 0;
                counts[Pair.High(pair)] += shared >= needed ? 1 : 0;
            }

            return counts;
        });
    }

    /// <summary>
    /// The fresh pairs of a snapshot that join two candidates, by slot. A pair is fresh if the past never had it, and its two
    /// ends have a common past: neither is starting afresh.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] FreshPairsAmong(int[] candidates, Recent recent, int age, int run)
    {
        var (pairs, places, seen, lags) = (recent.Graph(age).Pairs, recent.Places(age), recent.Seen(age), recent.Lags(age, run));
        int Candidate(int own) => recent.Active.SlotOf(places[own]) is >= 0 and var slot && candidates[slot] >= 0 ? slot : -1;
        List<long> fresh = [];
        var rows = pairs.Rows;
        for (var own = 0; own < places.Length; own++)
        {
            var low = Candidate(own);
            for (var (e, end) = low < 0 ? default : rows.Of(own); e < end; e++)
            {
                if ((seen[e] & lags) == 0 && Candidate(pairs.Highs[e]) is var high && high > low
                    && (recent.Baselines[low] & recent.Baselines[high]) >> (run + Tuning.ShortestPast - 1) != 0)
                {
                    fresh.Add(Arc.Of(low, high));
                }
            }
        }

        return [.. fresh];
    }
}
