using MathNet.Numerics.Statistics;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// Says who moved the model, when the permutation test finds that Λ has changed. Each weight uᵀAu is a sum over the nodes, so
/// its change is one too. It scans nothing itself, and has no level by which an end could be told.
/// </summary>
internal sealed class ModelSignal : Signal
{
    public override string Name => "model";

    public override Moves Watches => Moves.Rises;

    protected override int[] Runs => [];

    /// <summary>
    /// The columns that fit more than noise. One that fits only noise favours the snapshots that it was first fitted to, as if
    /// something had changed. Its weight stays well below the edge of the spectrum of a random graph with the window's degrees.
    /// </summary>
    public static int[] Columns(Recent recent)
    {
        var (fit, totals) = (recent.Fit, recent.Partition.TotalDegrees);
        var spread = Dense.Dot(totals, totals) / Math.Max(1, totals.Sum() * totals.Sum());
        double[] noise = [.. recent.Window.Members.Select(each => 2 * Math.Sqrt(1 + (spread * each.Graph.DegreeSum)))];

        // The largest weight is left out, so that one odd snapshot keeps no column.
        return [.. Enumerable.Range(0, fit.Columns.Length).Where(j =>
            fit.Lambda.Select((row, k) => row[j] / noise[k]).OrderDescending().ElementAtOrDefault(1) > Tuning.NoiseColumn)];
    }

    /// <summary>Each snapshot's Λ on those columns, scaled to the length 1; oldest first.</summary>
    public static double[][] Directions(Recent recent, int[] columns) => Array.ConvertAll(recent.Fit.Lambda, all =>
    {
        var row = Array.ConvertAll(columns, j => all[j]);
        var length = Math.Sqrt(Dense.Dot(row, row));
        return Array.ConvertAll(row, value => length > 1e-9 ? value / length : 0);
    });

    public override Forecast Forecast(Recent recent) => new(
        recent.Active.Count, slot => Unit.Node(recent.Active.Places[slot]), run => Residuals(recent, run),
        (_, _) => new("", () => [], []));

    /// <summary>Whichever moved most: the edges among these nodes, their number of partners, or who those are.</summary>
    public override Account? Describe(Comparison change, Outliers outliers)
    {
        var (nodes, members) = (outliers.Nodes, outliers.Nodes.ToHashSet());
        bool IsInside(PairChange pair) =>
            pair.Source != pair.Target && members.Contains(pair.Source) && members.Contains(pair.Target);
        var pairs = change.PairsAt(nodes, directed: false);
        var among = Figure.Sum(pairs.Where(IsInside).Select(pair => pair.Share));
        var all = Figure.Sum(pairs.Select(pair => pair.Share));
        if (nodes.Length > 2 && Math.Abs(among.RootChange) > Math.Abs(all.RootChange) && change.Confirms(among, among.Sign))
        {
            return new(
                $"The edges among {change.Names(nodes)} {Numbers.Moved(among)} {change.Per()}.", nodes,
                Involvement.Of(change, change.PairsAt(nodes).Where(IsInside), pair => among.Sign * pair.Share.Change));
        }

        Account? Partners() =>
            DegreeSignal.Describe(change, nodes, all.Sign) is { } found ? found with { IsPlainFailure = false } : null;
        Account? Others() => OtherPartnersSignal.Describe(change, nodes);
        return 2 * all.Effect > 1 ? Partners() ?? Others() : Others() ?? Partners();
    }

    /// <summary>One number for each node stands for the whole run, so each of its snapshots gets the same part of it.</summary>
    private static float[][]? Residuals(Recent recent, int run)
    {
        if (run >= recent.Window.Count || recent.Active.Count == 0)
        {
            return null;
        }

        var (columns, parts) = (Columns(recent), new double[recent.NodeCount]);
        var directions = Directions(recent, columns);
        int[] ages = [.. Enumerable.Range(0, Math.Min(recent.Window.Count, run + Recent.Longest))];
        double now = ages[..run].Sum(age => recent.Graph(age).EdgeCount);
        double earlier = ages[run..].Sum(age => recent.Graph(age).EdgeCount);
        foreach (var (j, u) in columns.Select(j => recent.Fit.Columns[j]).Index())
        {
            // A column counts by how far its weight moved, for how far it usually does.
            double[] weights = [.. ages.Select(age => directions[recent.Index(age)][j])];
            var moved = (weights[..run].Average() - weights[run..].Average()) / (weights[run..].PopulationVariance() + 1e-9);
            foreach (var age in ages)
            {
                var factor = moved * (age < run ? 1 / Math.Max(1, now) : -1 / Math.Max(1, earlier));
                Edges.ForEach(recent, age, directed: false, null, (one, other, _) =>
                {
                    parts[one] += factor * u[one] * u[other];
                    parts[other] += factor * u[one] * u[other];
                });
            }
        }

        var own = Array.ConvertAll(recent.Active.Places, node => parts[node]);
        var (row, spread) = (recent.Active.NewRow(), Math.Max(1e-30, own.Select(Math.Abs).Median()));
        for (var slot = 0; slot < own.Length; slot++)
        {
            row[slot] = (float)Math.Clamp(own[slot] / spread / Math.Sqrt(run), -1e6, 1e6);
        }

        return [.. Enumerable.Repeat(row, run)];
    }
}
