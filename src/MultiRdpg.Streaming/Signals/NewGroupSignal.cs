using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Each node's edges that close triangles among nodes that have only just met: "8 nodes that did not talk before now form a
/// group: a, b, c and 5 more." The forecast is none; how many a stream usually has is left to the calibration.
/// </summary>
internal sealed class NewGroupSignal : ISignal
{
    private const int Words = GroupCandidates.Most / 64;

    // Two people who write to the same list make triangles too, so an edge must close more than two; and more by so many
    // times what chance gives.
    private const int SharedPartners = 3;

    // With fewer snapshots behind it, most of a node's usual partners are still new.
    private const int ShortestBaseline = 4;

    public string Name => "new group";

    public Moves Watches => Moves.Rises;

    public bool IsOn(DetectorOptions options) => true;

    public Forecast Forecast(Recent recent)
    {
        float[][]? Residuals(int run) => recent.Count - run < ShortestBaseline ? null
            : Array.ConvertAll(
                Count(recent, run), row => Array.ConvertAll(row, count => Tuning.GroupScale * (MathF.Sqrt(count + 1) - 1)));

        return new(recent.NodeCount, node => new(node), Residuals, (unit, run) =>
        {
            // Once the onset has left the window, nothing tells new partners from old.
            var counts = recent.ByAge(
                run + 2 < recent.Count ? Novelty.Ages(recent) : 0,
                double (age) => Novelty.CountAt(recent, age, Math.Max(run, age + 1), unit.Source));
            return new("new partners", () => counts, counts);
        });
    }

    public string Describe(Comparison change, Subjects subjects)
    {
        var nodes = subjects.Own;
        var members = nodes.ToHashSet();
        var among = Array.FindAll(
            change.PairsAt(nodes), pair => pair.Source != pair.Target && members.IsSupersetOf([pair.Source, pair.Target]));
        double before = among.Sum(pair => pair.Share.Before), after = among.Sum(pair => pair.Share.After);
        return nodes.Length < 3
            ? $"{change.Names(nodes)} joined a group of nodes that had seldom talked."
            : $"{nodes.Length} nodes that {(before == 0 ? "did not talk" : "seldom talked")} before now form a group: "
                + $"{change.Names(nodes)}. They have {Phrases.Count(after, "edge")}{change.Per()} among them"
                + (before == 0 ? "." : $", against {Phrases.Number(before)}.");
    }

    /// <summary>For each snapshot of the run, each node's fresh edges whose ends share enough fresh partners.</summary>
    private static float[][] Count(Recent recent, int run)
    {
        var (degrees, edges) = (new int[recent.NodeCount], 0L);
        Cores.For(run, recent.IsLarge, age => Interlocked.Add(ref edges, AddFreshDegrees(recent, age, run, degrees)));
        var candidates = new GroupCandidates(degrees, [.. Enumerable.Range(run, ShortestBaseline).Select(recent.Degrees)]);
        var slots = candidates.Slots;
        var nodes = Math.Max(1, Enumerable.Range(0, run).Max(age => recent.Graph(age).NodeCount));
        var degree = 2.0 * edges / nodes;
        var byChance = degree * degree / nodes;
        var partners = new ulong[GroupCandidates.Most * Words];
        var fresh = recent.ByAge(run, age => FreshPairsAmong(slots, recent, age, run));
        foreach (var pair in fresh.SelectMany(pairs => pairs))
        {
            int a = slots[Pair.Low(pair)], b = slots[Pair.High(pair)];
            partners[(a * Words) + (b / 64)] |= 1UL << b;
            partners[(b * Words) + (a / 64)] |= 1UL << a;
        }

        var popularity = candidates.Popularity(fresh.Sum(pairs => pairs.Length));
        return Array.ConvertAll(fresh, pairs =>
        {
            var counts = recent.NewRow();
            foreach (var pair in pairs)
            {
                var (a, b, shared) = (slots[Pair.Low(pair)], slots[Pair.High(pair)], 0);
                for (var word = 0; word < Words; word++)
                {
                    shared += BitOperations.PopCount(partners[(a * Words) + word] & partners[(b * Words) + word]);
                }

                var needed = (int)(SharedPartners * (1 + Math.Max(byChance, popularity[a] * popularity[b])));
                counts[Pair.Low(pair)] += shared >= needed ? 1 : 0;
                counts[Pair.High(pair)] += shared >= needed ? 1 : 0;
            }

            return counts;
        });
    }

    /// <summary>The older ages that a node may use, as bits. None for a node that is starting afresh.</summary>
    private static uint KnownPast(Recent recent, int node, int run) => recent.Baselines[node] >> (run + ShortestBaseline - 1);

    /// <summary>A fresh pair is one that the past never had, and whose two ends have a common past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFresh(uint seenInPast, int low, int high, uint commonPast) =>
        seenInPast == 0 & low != high & commonPast != 0;

    /// <summary>Counts the fresh pairs of a snapshot, and adds them to their ends' degrees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddFreshDegrees(Recent recent, int age, int run, int[] degrees)
    {
        var (pairs, places, seen, lags) = (recent.Graph(age).Pairs, recent.Places(age), recent.Seen(age), recent.Lags(age, run));
        var pooled = Buffers<(uint Past, int Degree)>.Rent(places.Length);
        var nodes = pooled.AsSpan(0, places.Length);
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = (KnownPast(recent, places[node], run), 0);
        }

        var (highs, count) = (pairs.Highs, 0);
        foreach (var (low, start, end) in pairs.Rows)
        {
            var (past, own) = (nodes[low].Past, 0);
            for (var e = start; e < end; e++)
            {
                Prefetch.Ahead(pooled, highs, e);
                ref var other = ref nodes[highs[e]];
                var fresh = IsFresh(seen[e] & lags, low, highs[e], past & other.Past) ? 1 : 0;
                other.Degree += fresh;
                own += fresh;
            }

            nodes[low].Degree += own;
            count += own;
        }

        lock (degrees)
        {
            for (var node = 0; node < nodes.Length; node++)
            {
                degrees[places[node]] += nodes[node].Degree;
            }
        }

        Buffers<(uint, int)>.Return(pooled);
        return count;
    }

    /// <summary>The fresh pairs of a snapshot that join two candidates, on the window's nodes.</summary>
    private static long[] FreshPairsAmong(int[] slots, Recent recent, int age, int run)
    {
        var (pairs, places, seen, lags) = (recent.Graph(age).Pairs, recent.Places(age), recent.Seen(age), recent.Lags(age, run));
        List<long> fresh = [];
        var rows = pairs.Rows;
        for (var own = 0; own < places.Length; own++)
        {
            var low = places[own];
            for (var (e, end) = slots[low] < 0 ? default : rows.Of(own); e < end; e++)
            {
                var high = places[pairs.Highs[e]];
                if (slots[high] >= 0
                    && IsFresh(seen[e] & lags, low, high, KnownPast(recent, low, run) & KnownPast(recent, high, run)))
                {
                    fresh.Add(Arc.Of(low, high));
                }
            }
        }

        return [.. fresh];
    }
}
