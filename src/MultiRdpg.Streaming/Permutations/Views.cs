using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using MultiRdpg.Fitting;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>What the change test looks at: how much traffic there is, what shape it has, and who carries it.</summary>
internal enum View
{
    Volume,
    Shape,
    Activity,

    /// <summary>
    /// The edges themselves. It is not tested; its drift tells whether the order of the snapshots matters at all.
    /// </summary>
    Edges,
}

/// <summary>Gives each snapshot's row in each <see cref="View"/>.</summary>
internal static class Views
{
    private const int NodesInABlock = 2048;

    /// <summary>
    /// Logarithms, so that a fall weighs like a rise; softened, so that an empty snapshot is not infinitely far.
    /// </summary>
    public static double[] Volume(double[] edges)
    {
        var floor = 1 + (0.05 * edges.Average());
        return Array.ConvertAll(edges, count => Math.Log(count + floor));
    }

    /// <summary>The direction of each snapshot's Λ.</summary>
    public static Gram Shape(double[][] lambda) => Gram.Of(Array.ConvertAll(lambda, row =>
    {
        var length = Math.Sqrt(Dense.Dot(row, row));
        return Array.ConvertAll(row, value => length > 1e-9 ? value / length : 0);
    }));

    /// <summary>
    /// The fit without the columns that only fit noise. Such a column favours the snapshots that it was first fitted to,
    /// and where edges persist it swells and fades, both as if something had changed.
    /// </summary>
    public static Solution WithoutNoise(Solution fit, Window window, double rho)
    {
        // The edge of the spectrum of a random graph with the window's mean degrees, at each snapshot's volume.
        var totals = window.TotalDegrees();
        var spread = Dense.Dot(totals, totals) / Math.Max(1, totals.Sum() * totals.Sum());
        double[] edges = [.. window.Members.Select(each => 2 * Math.Sqrt(1 + (spread * each.Graph.DegreeSum)))];
        var kept = Enumerable.Range(0, fit.Columns.Length).OrderByDescending(fit.GainOf)
            .Where((j, rank) => rank == 0 || StandsOut(fit.Lambda.Select((row, k) => row[j] / edges[k]), rho)).ToArray();
        return fit with
        {
            Columns = Array.ConvertAll(kept, j => fit.Columns[j]),
            Lambda = Array.ConvertAll(fit.Lambda, row => Array.ConvertAll(kept, j => row[j])),
        };
    }

    /// <summary>Each node's share of the traffic, less its usual share, in units of about its own noise.</summary>
    public static Gram Activity(Recent recent)
    {
        var window = recent.Window;
        double[] totals = [.. window.Members.Select(each => (double)each.Graph.DegreeSum)];
        var scales = Array.ConvertAll(totals, total => total > 0 ? totals.Average() / total : 0);
        var sum = Gram.Of(window.Count, (_, _) => 0);
        Cores.InOrder(
            (window.NodeCount + NodesInABlock - 1) / NodesInABlock, recent.IsLarge ? Cores.Free : 1,
            block => Activity(window, block * NodesInABlock, scales),
            (_, part) => sum = Gram.Of(window.Count, (i, j) => sum[i, j] + part[i, j]));
        return sum;
    }

    /// <summary>The part of the view that a block of nodes gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Gram Activity(Window window, int first, double[] scales)
    {
        var count = Math.Min(NodesInABlock, window.NodeCount - first);
        var shares = new double[window.Count][];
        for (var k = 0; k < shares.Length; k++)
        {
            var (places, degrees) = (window[k].Places, window[k].Graph.Degrees);
            shares[k] = new double[count];
            for (var node = Window.FirstFrom(places, first); node < places.Length && places[node] - first < count; node++)
            {
                shares[k][places[node] - first] = degrees[node] * scales[k];
            }
        }

        var own = new double[shares.Length];
        for (var node = 0; node < count; node++)
        {
            for (var k = 0; k < own.Length; k++)
            {
                own[k] = shares[k][node];
            }

            var usual = ArrayStatistics.OrderStatisticInplace(own, (own.Length + 1) / 2);
            var root = Math.Sqrt(usual + 2);
            var unit = 1 / (root * Math.Sqrt(root));
            for (var k = 0; k < own.Length; k++)
            {
                shares[k][node] = scales[k] > 0 ? (shares[k][node] - usual) * unit : 0;
            }
        }

        return Gram.Of(shares);
    }

    /// <summary>
    /// Whether some m snapshots have more weight than noise gives so many, as a share of the spectrum's edge. The bounds
    /// are a little above the most that the fit's spare columns reach on simulated streams without a change.
    /// </summary>
    private static bool StandsOut(IEnumerable<double> weights, double rho)
    {
        double[] sorted = [.. weights.OrderDescending()];
        double Noise(int m) => Math.Max(0.45 + (0.4 * rho), 0.17 + (0.62 / Math.Sqrt(m)) + (0.3 * rho));

        // The largest is left out, so that one odd snapshot keeps no column.
        return Enumerable.Range(2, Math.Max(0, sorted.Length - 1)).Any(m => sorted[1..m].Average() > Noise(m));
    }
}
