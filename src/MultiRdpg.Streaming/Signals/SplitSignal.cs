using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Whether a community has parted into halves that nobody knew of: "ann's community split in two: parts of 120 and 130 members,
/// who now share 2% of their edges, against 49%." The halves come from the older snapshots of a run, and are tried on its newest
/// third. Any graph can be cut well after the fact, but only a real split holds in snapshots that had no say in it.
/// </summary>
internal sealed class SplitSignal : Signal
{
    public override string Name => "split";

    public override SourceFamily Family => SourceFamily.Communities;

    public override Moves Watches => Moves.Falls;

    protected override int[] Runs { get; } = [3, 6];

    public override bool IsOn(DetectorOptions options) => options.Communities != CommunityMode.Off;

    public override Forecast Forecast(Recent recent)
    {
        var inner = new InnerEdges(recent);
        Dictionary<(int Index, int Run), (double Z, Halves Halves)> tried = [];
        (double Z, Halves Halves) Tried(int index, int run)
        {
            if (!tried.TryGetValue((index, run), out var known))
            {
                var halves = inner.Bisect(index, from: Math.Max(1, run / 3), to: run);
                tried[(index, run)] = known = (halves.Fall(now: 0..Math.Max(1, run / 3), run), halves);
            }

            return known;
        }

        float[][]? Residuals(int run)
        {
            if (!Runs.Contains(run) || !Novelty.HasPast(recent, run))
            {
                return null;
            }

            // One statistic stands for the whole run, so each of its snapshots gets the same part of it.
            var row = new float[Dense.Padded(inner.Communities.Length)];
            foreach (var (index, community) in inner.Communities.Index())
            {
                var hasPast = recent.BaselineOfCommunity(community) >> (run + Tuning.ShortestPast - 1) != 0;
                row[index] = hasPast ? (float)(-Tried(index, run).Z / Math.Sqrt(run)) : 0;
            }

            return [.. Enumerable.Repeat(row, run)];
        }

        return new(inner.Communities.Length, index => new(UnitKind.Community, inner.Communities[index]), Residuals, (unit, run) =>
        {
            var index = Array.IndexOf(inner.Communities, unit.Source);
            var shares = index < 0 || run >= recent.Count ? [] : inner.Bisect(index, Math.Max(0, run - Runs[^1]), run).Shares();
            return new(Measure(recent.Partition, unit.Source), () => shares, shares);
        })
        {
            FitOfRun = (index, run) => Runs.Where(each => Novelty.HasPast(recent, each)).Select(each => Tried(index, each))
                .MaxBy(each => each.Z).Halves.Fall(0..run, run),
        };
    }

    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var (recent, community) = (change.Recent, outliers.Units[0].Source);
        var inner = new InnerEdges(recent, [community], int.MaxValue);
        var halves = inner.Bisect(0, 0, change.Run);
        var share = change.Mean(age => halves.Count(age).Across) / change.Mean(age => halves.Count(age).All);
        int[][] parts = [.. new[] { halves.Part(1), halves.Part(-1) }.OrderByDescending(part => part.Length)];

        // Each part must be a community in its own right, with a fair part of the edges.
        var volumes = Array.ConvertAll(parts, part => part.Sum(node => change.Degrees.After[node]));
        if (parts[1].Length < Math.Max(Tuning.SmallestCommunity, recent.Options.SmallestCommunity)
            || Tuning.VolumeRatio * volumes.Min() < volumes.Max() || Tuning.VolumeRatio * share.After > share.Before
            || !change.Confirms(share, -1))
        {
            return null;
        }

        var sides = halves.Sides(recent.NodeCount);
        var involvement = Involvement.Of(change, -1, weighted: false, (source, target) => sides[source] * sides[target] < 0);
        var name = recent.Partition.Name(community);
        return new(
            $"{change.CommunityName(community, withSize: false)} split in two: parts of {Numbers.Text(parts[0].Length)} and "
            + $"{Numbers.Count(parts[1].Length, "member")}, who now share {Numbers.Percent(share.After)} of their edges, "
            + $"against {Numbers.Percent(share.Before)}.",
            [], involvement)
        {
            Event = "split",
            Communities = [.. parts.Select((part, i) => (community, new Community(
                $"{name}, part {i + 1}", part.Length,
                [.. part.OrderByDescending(node => involvement[node]).Take(CommunityEdges.MembersListed).Select(change.Id)])))],
            Chart = new(Measure(recent.Partition, community), halves.Shares, []),
            Parts = parts,
        };
    }

    private static string Measure(Partition partition, int community) =>
        $"share of the edges between the parts of {partition.Name(community)}";
}
