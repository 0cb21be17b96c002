using System.Numerics;
using System.Runtime.CompilerServices;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// For each node, how many others turned to the same new partners: "50 accounts (bot1, bot2, bot3 and 47 more) acted on the
/// same 6 targets." It needs no past of the accounts, and the targets may differ from snapshot to snapshot. An incident follows
/// the accounts' own edges, so it stays open whatever they turn to next.
/// </summary>
internal sealed class CoordinationSignal : Signal
{
    // An account's targets are the bits of one word.
    private const int MostTargets = 64;

    public override string Name => "coordination";

    public override Moves Watches => Moves.Rises;

    public override Past Past => Past.Whole;

    protected override int[] Runs { get; } = [2, 4];

    protected override int[] SetSizes { get; } = [Tuning.Crowd];

    public override Forecast Forecast(Recent recent) => new(
        recent.Active.Count, slot => Unit.Node(recent.Active.Places[slot]),
        run => Novelty.HasPast(recent, run) ? Array.ConvertAll(Count(recent, run), Novelty.Residuals) : null,
        (unit, _) =>
        {
            double[] degrees = [.. Enumerable.Range(0, recent.Count).Select(age => recent.Degree(age, unit.Source))];
            return new(
                "partners", () => degrees, [.. degrees.Select((degree, age) => recent.IsQuiet(age) ? double.NaN : degree)]);
        });

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var (accounts, chosen) = (outliers.Nodes, outliers.Nodes.ToHashSet());
        int Target(PairChange pair) => chosen.Contains(pair.Source) ? pair.Target : pair.Source;
        var pairs = Array.FindAll(change.PairsAt(accounts), pair =>
            !chosen.Contains(Target(pair)) && (!change.Directed || chosen.Contains(pair.Source)));
        int[] targets = [.. pairs.Where(pair => pair.Share.Before == 0).CountBy(Target)
            .Where(each => 2 * each.Value >= accounts.Length).OrderByDescending(each => each.Value).Select(each => each.Key)];
        pairs = Array.FindAll(pairs, pair => targets.Contains(Target(pair)));
        var contacts = Figure.Sum(pairs.Select(pair => pair.Share));

        // A few who write to the same crowd look alike, seen from the crowd. Without direction, the larger side is the accounts.
        var isTooSmall = targets.Length < Tuning.SharedPartners || accounts.Length < Tuning.Crowd;
        return isTooSmall || !change.Confirms(contacts, 1) ? null : new(
            $"{Numbers.Count(accounts.Length, "account")} ({change.Names(accounts)}) "
            + (change.Directed
                ? $"acted on the same {Numbers.Count(targets.Length, "target")}"
                : $"got the same {Numbers.Count(targets.Length, "new partner")}")
            + $" ({change.Names(targets)}): {Numbers.Count(contacts.After, "contact")} {change.Per()}, "
            + $"against {Numbers.Text(contacts.Before)} before.",
            accounts, Involvement.Of(change, pairs, pair => pair.Share.Change));
    }

    /// <summary>For each snapshot of the run, each account's peers if it acted in that snapshot.</summary>
    private static float[][] Count(Recent recent, int run)
    {
        var targets = Targets(recent, run);
        var byAge = recent.ByAge(run, age => Acts(recent, age, run, targets));
        var acts = new ulong[recent.Active.Count];
        for (var slot = 0; slot < acts.Length && targets.Length > 0; slot++)
        {
            foreach (var own in byAge)
            {
                acts[slot] |= own[slot];
            }
        }

        Array.ForEach(targets, slot => acts[slot] = 0);
        int[] accounts = [.. Enumerable.Range(0, acts.Length)
            .Where(slot => BitOperations.PopCount(acts[slot]) >= Tuning.SharedPartners)
            .OrderByDescending(slot => BitOperations.PopCount(acts[slot])).Take(Outliers.Most)];
        var rows = Array.ConvertAll(byAge, _ => recent.Active.NewRow());
        double[] popularity = [.. targets.Select((_, bit) => acts.Count(own => ((own >> bit) & 1) == 1) / (double)acts.Length)];
        foreach (var account in accounts)
        {
            // Two accounts are peers if they share most of their targets, and far more than any two nodes would.
            var needed = Tuning.SharedPartners
                + (int)(Tuning.SharedPartners * popularity.Where((_, bit) => ((acts[account] >> bit) & 1) == 1).Sum());
            var peers = accounts.Count(other => BitOperations.PopCount(acts[account] & acts[other]) is var shared
                && shared >= needed && 2 * shared > BitOperations.PopCount(acts[account] | acts[other]));
            for (var age = 0; age < run; age++)
            {
                rows[age][account] = peers >= Tuning.Crowd && byAge[age][account] != 0 ? peers : 0;
            }
        }

        return rows;
    }

    /// <summary>The slots of the nodes that drew the largest crowds beyond their usual, in any snapshot of the run.</summary>
    private static int[] Targets(Recent recent, int run)
    {
        float[][] now = [.. Enumerable.Range(0, run).Select(recent.Degrees)];
        float[][] earlier = [.. Enumerable.Range(run, Tuning.ShortestPast).Select(recent.Degrees)];
        List<(float Excess, int Slot)> crowded = [];
        for (var slot = 0; slot < recent.Active.Count; slot++)
        {
            float most = 0, usual = 0;
            Array.ForEach(now, row => most = Math.Max(most, row[slot]));
            Array.ForEach(earlier, row => usual += row[slot] / earlier.Length);
            if (most - usual >= Tuning.Crowd)
            {
                crowded.Add((MathF.Sqrt(most) - MathF.Sqrt(usual), slot));
            }
        }

        // An account has several targets, so it may stand out too, but by less than half as much.
        var largest = crowded.Select(each => each.Excess).OrderDescending().ElementAtOrDefault(Tuning.SharedPartners - 1);
        return largest == 0
            ? []
            : [.. crowded.Where(each => 2 * each.Excess > largest).OrderDescending().Take(MostTargets).Select(each => each.Slot)];
    }

    /// <summary>For each slot, the targets that its node contacted in one snapshot and never in the past, as bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] Acts(Recent recent, int age, int run, int[] targets)
    {
        if (targets.Length == 0)
        {
            return [];
        }

        var (graph, places, seen, lags) = (recent.Graph(age), recent.Places(age), recent.Seen(age), recent.Lags(age, run));
        var (acts, bits) = (new ulong[recent.Active.Count], new ulong[places.Length]);
        var directed = recent.Options.Directed && age < recent.CountWithTraffic;
        foreach (var (bit, slot) in targets.Index())
        {
            if (Array.BinarySearch(places, recent.Active.Places[slot]) is >= 0 and var own)
            {
                bits[own] = 1UL << bit;
            }
        }

        foreach (var (low, start, end) in graph.Pairs.Rows)
        {
            for (var e = start; e < end; e++)
            {
                var high = graph.Pairs.Highs[e];
                if ((bits[low] | bits[high]) != 0 && (seen[e] & lags) == 0)
                {
                    Add(low, !directed || graph.Forward(e) != 0 ? bits[high] : 0);
                    Add(high, !directed || graph.Backward(e) != 0 ? bits[low] : 0);
                }
            }
        }

        return acts;

        void Add(int own, ulong target)
        {
            if (recent.Active.SlotOf(places[own]) is >= 0 and var slot)
            {
                acts[slot] |= target;
            }
        }
    }
}
