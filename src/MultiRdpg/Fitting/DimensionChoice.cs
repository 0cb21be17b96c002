using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>Chooses d from the spectrum of the mean A. No shuffle alters that, so p stays exact.</summary>
internal static class DimensionChoice
{
    /// <summary>How many of the largest eigenvalues the choice looks at.</summary>
    public const int Eigenvalues = 16;

    /// <exception cref="ArgumentException">The request is not from 1 to n.</exception>
    public static int Resolve(GraphSet graphs, int? requested, CancellationToken cancellationToken = default)
    {
        var n = graphs.NodeCount;
        if (n == 0)
        {
            throw new ArgumentException("The graphs have no nodes, so there is nothing to fit.");
        }

        if (requested < 1 || requested > n)
        {
            throw new ArgumentException($"The dimension must be from 1 to the number of nodes, {n}, not {requested}.");
        }

        // With one dimension the graphs could differ only in volume.
        return requested ?? Math.Min(n, Math.Max(
            2, Signal(MeanSpectrum.LeadingValues(PlacedGraph.All(graphs), n, Eigenvalues, rounds: 40, cancellationToken))));
    }

    /// <summary>
    /// How many eigenvalues stand out. Zhu and Ghodsi's first elbow often separates only the largest, which holds the
    /// degrees, from the rest; so a later elbow counts too if it is a real gap and not just the slope of the noise.
    /// </summary>
    /// <param name="values">Largest first.</param>
    /// <param name="floor">A later elbow counts only if the values before it are at least this.</param>
    public static int Signal(double[] values, double floor = 0)
    {
        var positive = values.TakeWhile(value => value > 1e-4 * Math.Max(values[0], 1e-2)).ToArray();
        if (positive.Length < 4)
        {
            return Math.Max(1, positive.Length);
        }

        var count = Elbow(positive);
        while (positive.Length - count >= 4)
        {
            var rest = positive[count..];
            var more = Elbow(rest);
            var gap = rest[more - 1] - rest[more];
            var usualGap = (rest[more] - rest[^1]) / Math.Max(1, rest.Length - more - 1);
            if (more > rest.Length / 2 || gap < 0.15 * rest[more] || gap < 3 * usualGap || rest[more - 1] < floor)
            {
                break;
            }

            count += more;
        }

        return count;
    }

    /// <summary>Zhu and Ghodsi (2006): the split into two groups of one variance with the highest likelihood.</summary>
    private static int Elbow(double[] values) =>
        Enumerable.Range(1, values.Length - 1).MinBy(split => Scatter(values[..split]) + Scatter(values[split..]));

    private static double Scatter(double[] values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
