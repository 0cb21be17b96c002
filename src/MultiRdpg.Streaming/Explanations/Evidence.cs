using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Explanations;

/// <summary>Picks what an alert's page draws.</summary>
internal static class Evidence
{
    private const int MostSeries = 6;
    private const int MostCommunities = 8;

    /// <summary>The lead's series, and for the other nodes that of the clearest signal in which they stand out.</summary>
    public static AlertEvidence Of(Diagnosis diagnosis, int[] nodes, ChangedPairs pairs)
    {
        var (lead, change) = (diagnosis.Lead, diagnosis.Lead.Change);
        int Rank(Unit unit) =>
            unit.Nodes.Select(node => Array.IndexOf(nodes, node) is >= 0 and var rank ? rank : nodes.Length)
                .DefaultIfEmpty(-1).Min();
        var series = lead.Account.Chart is { } chart
            ? [(Unit.Network, chart)]
            : diagnosis.Certain
                .Where(each => each == lead || (lead.Family, each.Family) == (SourceFamily.Nodes, SourceFamily.Nodes))
                .SelectMany(each => each.Outliers.Units.Take(MostSeries).Select(unit => (Unit: unit, each.Forecast)))
                .Where(each => Rank(each.Unit) < nodes.Length).DistinctBy(each => each.Unit).OrderBy(each => Rank(each.Unit))
                .Select(each => (each.Unit, each.Forecast.Series(each.Unit, change.Run)));
        return Of(change, series, change.Before.Contains, nodes, pairs) with
        {
            Flows = diagnosis.Communities?.Account is { } account ? Flows(change, account) : null,
        };
    }

    /// <summary>The given series first, then the partners of the nodes that those leave out, if their number changed.</summary>
    /// <param name="change">The graphs before and since.</param>
    /// <param name="series">The clearest first.</param>
    /// <param name="isUsual">Whether the snapshot of an age shows what is usual.</param>
    /// <param name="nodes">The alert's nodes.</param>
    /// <param name="pairs">The pairs at them.</param>
    public static AlertEvidence Of(
        Comparison change, IEnumerable<(Unit Unit, Series Series)> series, Func<int, bool> isUsual, int[] nodes,
        ChangedPairs pairs)
    {
        var recent = change.Recent;
        var chosen = series.Select(each => (each.Unit, each.Series.Measure, Values: each.Series.Values()))
            .Where(each => each.Values.Length > 0).Take(MostSeries).ToList();
        var others = nodes.Except(chosen.SelectMany(each => each.Unit.Nodes))
            .Where(node => Math.Abs(change.Degrees.After[node] - change.Degrees.Before[node]) >= Tuning.ActiveDegree
                || chosen.Count == 0);
        chosen = [.. chosen, .. others.Take(MostSeries - chosen.Count).Select(node =>
            (Unit.Node(node),
                "partners",
                Enumerable.Range(0, recent.Count).Select(age => (double)recent.Degree(age, node)).ToArray()))];
        var count = chosen.Select(each => each.Values.Length).Append(recent.Count).Min();
        return new(
            [.. Enumerable.Range(0, count).Reverse().Select(recent.History.Time)],
            [.. chosen.Select(each => Drawn(change, each.Unit, each.Measure, each.Values[..count], isUsual))],
            pairs.Neighbourhood(), change.Weighted, change.Directed);
    }

    /// <summary>The alert's communities, or the parts of a split, and the largest others.</summary>
    private static FlowComparison Flows(Comparison change, Account account)
    {
        var (recent, partition) = (change.Recent, change.Recent.Partition);
        var own = Array.ConvertAll(account.Communities, each => each.Place);
        int[] others = [.. partition.BySize.Except(own).Take(MostCommunities - own.Length)];
        int[] all = [.. own, .. others];
        var rows = Array.ConvertAll(
            partition.Labels, label => account.Parts.Length > 0 && label == own[0] ? -1 : Array.IndexOf(all, label));
        foreach (var (row, part) in account.Parts.Index())
        {
            Array.ForEach(part, node => rows[node] = row);
        }

        double[][] Mean(int[] ages) =>
            FlowMatrix.Mean(recent.Window, rows, all.Length, Array.ConvertAll(ages, recent.Index), change.Directed);
        return new(
            [.. account.Communities.Select(each => each.Record.Name), .. others.Select(partition.Name)],
            [.. account.Communities.Select(each => each.Record.Size), .. others.Select(each => partition.Sizes[each])],
            Mean(change.Before), Mean(change.After));
    }

    /// <summary>The usual range holds nine in ten of the earlier values.</summary>
    private static EvidenceSeries Drawn(Comparison change, Unit unit, string measure, double[] values, Func<int, bool> isUsual)
    {
        double[] usual = [.. values.Where((value, age) => isUsual(age) && double.IsFinite(value))];

        // An earlier period beyond the window leaves only the snapshots before the onset.
        usual = usual.Length > 0 ? usual : [.. values.Skip(change.Run).Where(double.IsFinite).DefaultIfEmpty()];
        return new(
            unit.IsOfNodes ? change.Id(unit.Source) : null,
            unit.Kind == UnitKind.Pair ? $"{measure} {(change.Directed ? "to" : "with")} {change.Name(unit.Target)}" : measure,
            [.. Enumerable.Reverse(values).Select(Numbers.Rounded)], Numbers.Rounded(usual.Quantile(0.05)),
            Numbers.Rounded(usual.Quantile(0.95)));
    }
}
