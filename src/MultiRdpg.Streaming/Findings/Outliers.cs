using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Findings;

/// <summary>All units that stand out in a finding's signal since its onset, and the nodes to blame for that.</summary>
internal sealed class Outliers
{
    /// <summary>As many as an alert lists.</summary>
    public const int Most = 1000;

    /// <summary>
    /// Once a change is certain, a node that showed it in only some of the run's snapshots counts too: it may have been away in
    /// the others. So here, unlike in the scan, odd snapshots are not clipped.
    /// </summary>
    public Outliers(Finding finding, Forecast forecast, int run, Recent recent)
    {
        var (residuals, rows) = (new float[forecast.Count], forecast.Residuals(run) ?? []);
        foreach (var row in rows)
        {
            for (var unit = 0; unit < residuals.Length; unit++)
            {
                residuals[unit] += finding.Sign * row[unit] / MathF.Sqrt(run);
            }
        }

        Array.ForEach(ForecastScan.Muted(finding.Source, forecast, recent), unit => residuals[unit] = 0);
        var found = finding.Units.ToHashSet();
        int[] indices = [.. Enumerable.Range(0, residuals.Length).Where(index => residuals[index] > 0)];

        // A permutation test names no unit, so there the worst stands for it.
        int[] own = [.. finding.Source.Family == SourceFamily.PermutationTests
            ? indices.OrderByDescending(index => residuals[index]).Take(1)
            : indices.Where(index => found.Contains(forecast[index]))];
        found.UnionWith(own.Select(index => forecast[index]));

        // Counts often tie, and the order of the ids must not decide: those as clear as a found unit are found too.
        var ownResiduals = own.Select(index => residuals[index]).ToHashSet();
        found.UnionWith(indices.Where(index => ownResiduals.Contains(residuals[index])).Select(index => forecast[index]));

        // One odd snapshot of another unit does not set the bar. And among many units, some reach a low bar by chance.
        var bar = Tuning.NamedShare * own.Select(index => residuals[index]).DefaultIfEmpty().Max();
        var byChance = Math.Sqrt(2 * Math.Log(Math.Max(1, residuals.Length)));
        var ranked = indices.Where(index => residuals[index] >= Math.Min(bar, 1))
            .OrderByDescending(index => residuals[index])
            .ThenByDescending(index => forecast[index].Nodes.Sum(node => recent.Partition.TotalDegrees[node]))
            .Select(index => (Unit: forecast[index], Residual: residuals[index])).ToArray();
        Sign = finding.Sign;
        Units = [.. ranked.Where(each => each.Residual >= bar && (each.Residual >= byChance || found.Contains(each.Unit)))
            .Select(each => each.Unit).Take(Most).DefaultIfEmpty(finding.Units[0])];
        Affected = [.. ranked.Where(each => each.Residual >= Tuning.SubjectResidual).Select(each => each.Unit).Union(Units)];
        Blame = Blamed([.. ranked.Where(each => each.Unit.IsOfNodes).Take(Most)], run, recent);
        Nodes = [.. Units.SelectMany(unit => unit.Nodes).Distinct().OrderByDescending(Blame.GetValueOrDefault).Take(Most)];
        double InSnapshot(float[] row) => finding.Sign * own.Sum(unit => row[unit]);
        HasFaded = rows.Length > 0 && !recent.IsQuiet(0) && 2 * InSnapshot(rows[0]) < rows.Average(InSnapshot);
    }

    /// <summary>1 for a rise, −1 for a fall.</summary>
    public int Sign { get; }

    /// <summary>Those that stand out beyond doubt, the clearest first. There is one at least.</summary>
    public Unit[] Units { get; }

    /// <summary>Their nodes, those most to blame first.</summary>
    public int[] Nodes { get; }

    /// <summary>Also those that moved less, but would stand out again if their baseline stayed.</summary>
    public Unit[] Affected { get; }

    /// <summary>For each node that stands out somewhat, up to 1.</summary>
    public Dictionary<int, double> Blame { get; }

    /// <summary>Whether the newest snapshot shows less than half of it, so that it was a burst and is over.</summary>
    public bool HasFaded { get; }

    /// <summary>
    /// A busy node comes before its partners. A pair blames the end that more pairs share; a single pair, its target.
    /// </summary>
    private static Dictionary<int, double> Blamed((Unit Unit, float Residual)[] ranked, int run, Recent recent)
    {
        double Degree(int node) => Math.Max(
            recent.Partition.TotalDegrees[node] / recent.Window.Count,
            Enumerable.Range(0, run).Average(age => recent.Degree(age, node)));
        var totals = ranked.SelectMany(each => each.Unit.Nodes.Select(node => (Node: node, each.Residual)))
            .AggregateBy(each => each.Node, 0.0, (sum, each) => sum + each.Residual).ToDictionary();
        var blame = totals.ToDictionary(each => each.Key, _ => 0.0);
        foreach (var ((kind, source, target), residual) in ranked)
        {
            if (kind == UnitKind.Node)
            {
                blame[source] = residual * Math.Sqrt(Math.Sqrt(1 + Degree(source)));
                continue;
            }

            var (greater, lesser) = totals[source] > totals[target] ? (source, target) : (target, source);
            blame[greater] += residual;
            blame[lesser] += residual * residual / (2 * totals[greater]);
        }

        var most = blame.Values.DefaultIfEmpty().Max();
        return blame.ToDictionary(each => each.Key, each => each.Value / most);
    }
}
