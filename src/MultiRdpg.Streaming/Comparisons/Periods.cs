using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Comparisons;

/// <summary>How far back the earlier period of a comparison reaches.</summary>
internal enum Past
{
    /// <summary>The last few snapshots; with a cycle, the same part of the last few cycles.</summary>
    Latest,

    /// <summary>The same, also beyond the window, where only the network's totals are known.</summary>
    LatestTotals,

    /// <summary>The whole window, for telling new partners from old.</summary>
    Whole,
}

/// <summary>Chooses the snapshots that an alert compares, and states them.</summary>
internal static class Periods
{
    /// <summary>
    /// A run against the snapshots before it. Huge ones are left out, and those of the incidents of the whole network or of this
    /// unit. Its pairs have other ends too, so for nodes all incidents that have ended are, if enough snapshots remain. Null if
    /// nothing came before.
    /// </summary>
    public static Comparison? Compare(Recent recent, int run, Unit unit, Past past)
    {
        run = Math.Min(run, Reach(recent, 0));
        var reach = past == Past.LatestTotals
            ? recent.History.Count
            : Math.Min(recent.Window.Count, Math.Max(recent.Count, run + 1));
        reach = Math.Min(reach, Reach(recent, run));
        bool IsRelated(BaselineExclusion incident) => incident.Of.Network.Length > 0
            || unit.Nodes.Any(node => incident.Of.HasNode(recent.Window.Ids[node]))
            || unit.Communities.Any(community => incident.Of.Communities.Contains(recent.Partition.Ids[community]));
        Func<int, bool> Without(Func<BaselineExclusion, bool> which) => age => age >= run && age < reach
            && !recent.Exclusions.Any(each => each.Onset >= run && each.Excludes(age) && which(each))
            && !(age < recent.Window.Count && recent.Volumes.IsHuge(recent.Graph(age)));

        (Func<int, bool> Allows, int Fewest)[] choices =
        [
            (Without(each => IsRelated(each) || (each.HasEnded && unit.IsOfNodes && past != Past.Whole)), Tuning.ShortestPast),
            (Without(IsRelated), 1), (age => age >= run && age < reach, 1),
        ];
        var most = past switch { Past.Whole => Recent.Longest, Past.Latest => Tuning.LongestOnset, _ => Tuning.WarmUp };
        int[] Latest(Func<int, bool> allows) =>
            [.. Enumerable.Range(0, Math.Min(reach, recent.Window.Count)).Where(allows).Take(most)];

        // Where the window lacks the same part of an earlier cycle, a day is at least not compared with nights.
        var inCycles = recent.Cycle.Period > 1 && past != Past.Whole ? choices : [];
        var edges = Enumerable.Range(0, run).Average(age => recent.Graph(age).EdgeCount);
        bool IsAlike(int age) => 2 * recent.Graph(age).EdgeCount > edges && recent.Graph(age).EdgeCount < 2 * edges;
        var before = inCycles.Select(choice => (Ages: SamePhases(recent, run, most, choice.Allows), choice.Fewest))
            .Concat(inCycles.Select(choice =>
                (Ages: Latest(age => choice.Allows(age) && (past == Past.LatestTotals || IsAlike(age))), choice.Fewest)))
            .Concat(choices.Select(choice => (Ages: Latest(choice.Allows), choice.Fewest)))
            .FirstOrDefault(choice => choice.Ages.Length >= choice.Fewest).Ages;
        return before is null ? null : new(recent, before, run);
    }

    /// <summary>The snapshots since a return against the last of the incident that it ends.</summary>
    public static Comparison OfReturn(Recent recent, int back, int sinceOnset)
    {
        var run = Math.Min(back, Reach(recent, 0));
        var reach = Math.Min(Math.Min(sinceOnset, recent.Count), Reach(recent, back));
        return new(recent, [.. Enumerable.Range(back, Math.Clamp(reach - back, 1, Tuning.LongestOnset))], run);
    }

    /// <summary>The record of some ages, the newest first.</summary>
    public static ComparedPeriod Stated(Recent recent, int[] ages)
    {
        DateTimeOffset from = recent.History.Time(ages[^1]), to = recent.History.Time(ages[0]);
        var expected = recent.Expected.Ticks.Select(ticks => new DateTimeOffset(ticks, TimeSpan.Zero));
        return new(from, to, ages.Length)
        {
            LeftOut = [.. Enumerable.Range(ages[0], ages[^1] - ages[0]).Except(ages).Select(recent.History.Time)
                .Concat(expected.Where(time => time > from && time < to)).Order()],
        };
    }

    /// <summary>
    /// The first age that a period from this one back cannot hold. No period spans a change of the settings, or expected
    /// snapshots that are too many to list.
    /// </summary>
    private static int Reach(Recent recent, int from)
    {
        var gaps = recent.History.Series.GetValueOrDefault(ExpectedSnapshots.Series, []);
        var (age, expected) = (from, ExpectedSnapshots.Since(recent.History, from));
        while (age < gaps.Length && !(gaps[age] > 0 && (expected += (long)gaps[age]) > ExpectedSnapshots.MostTimes))
        {
            age++;
        }

        int[] changes = [recent.CountWithTraffic < recent.Count ? recent.CountWithTraffic : 0, recent.CountWithAllNodes];
        return changes.Where(change => change > from).Append(age < gaps.Length ? age + 1 : recent.History.Count).Min();
    }

    /// <summary>
    /// The run's slots in earlier cycles, each cycle whole or not at all, so that a plain mean compares like with like.
    /// </summary>
    private static int[] SamePhases(Recent recent, int run, int most, Func<int, bool> allows)
    {
        List<int> ages = [];
        for (var slots = recent.Cycle.Period; slots <= recent.Cycle.Span && ages.Count < most; slots += recent.Cycle.Period)
        {
            int[] cycle = [.. Enumerable.Range(0, run).Select(age => recent.Cycle.Earlier(age, slots))];

            // The snapshots in between are listed, so a long cycle is compared with just one other.
            var isNear = ages.Count == 0 || cycle[^1] - ages[0] < 2 * Recent.Longest;
            if (isNear && cycle.All(allows) && !cycle.Any(ages.Contains))
            {
                ages.AddRange(cycle);
            }
        }

        return [.. ages.Order()];
    }
}
