using MathNet.Numerics.Statistics;
using MultiRdpg.Fitting;
using MultiRdpg.Spectra.Kernels;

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
    public static Solution WithoutNoise(Solution fit, double[][] degrees, double rho)
    {
        // The edge of the spectrum of a random graph with the window's mean degrees, at each snapshot's volume.
        var totals = new double[degrees[0].Length];
        Array.ForEach(degrees, row => Dense.AddTo(totals, row, 1));
        var spread = Dense.Dot(totals, totals) / Math.Max(1, totals.Sum() * totals.Sum());
        var edges = Array.ConvertAll(degrees, row => 2 * Math.Sqrt(1 + (spread * row.Sum())));
        var kept = Enumerable.Range(0, fit.Columns.Length).OrderByDescending(fit.GainOf)
            .Where((j, rank) => rank == 0 || StandsOut(fit.Lambda.Select((row, k) => row[j] / edges[k]), rho)).ToArray();
        return fit with
        {
            Columns = Array.ConvertAll(kept, j => fit.Columns[j]),
            Lambda = Array.ConvertAll(fit.Lambda, row => Array.ConvertAll(kept, j => row[j])),
        };
    }

    /// <summary>
    /// Each node's share of the traffic, less its usual share, in units of about its own noise. It overwrites the degrees.
    /// </summary>
    public static Gram Activity(double[][] degrees)
    {
        var totals = Array.ConvertAll(degrees, row => row.Sum());
        var scales = Array.ConvertAll(totals, total => total > 0 ? totals.Average() / total : 0);
        var own = new double[degrees.Length];
        for (var node = 0; node < degrees[0].Length; node++)
        {
            for (var k = 0; k < own.Length; k++)
            {
                degrees[k][node] = own[k] = degrees[k][node] * scales[k];
            }

            var usual = ArrayStatistics.OrderStatisticInplace(own, (own.Length + 1) / 2);
            var root = Math.Sqrt(usual + 2);
            var unit = 1 / (root * Math.Sqrt(root));
            for (var k = 0; k < own.Length; k++)
            {
                degrees[k][node] = scales[k] > 0 ? (degrees[k][node] - usual) * unit : 0;
            }
        }

        return Gram.Of(degrees);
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
