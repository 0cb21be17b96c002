using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Changes;

/// <summary>
/// Takes the persistence and the cycle out of a view, so that under no change any order of its rows is as likely as any
/// other. Each row that is left is a weighted sum of one snapshot's row and earlier ones.
/// </summary>
internal sealed class Residuals
{
    private readonly double[][] _weights;
    private readonly double[] _levels;

    /// <param name="edges">The edges of each snapshot.</param>
    /// <param name="period">The length of the cycle.</param>
    /// <param name="rho">The persistence.</param>
    /// <param name="most">At most so many of the newest rows are left.</param>
    public Residuals(double[] edges, int period, double rho, int most)
    {
        var first = rho > 0 ? 1 : 0;
        var kept = Enumerable.Range(0, edges.Length).Skip(first + Spent(period)).TakeLast(most).ToArray();
        _weights = Array.ConvertAll(kept, t => Weights(t, edges.Length, first, period, rho));
        _levels = Array.ConvertAll(
            kept, t => period == 1 ? 0 : Math.Log(1 + edges.Where((_, s) => (t - s) % period == 0).Average()));
        var mean = _levels.DefaultIfEmpty().Average();
        _levels = Array.ConvertAll(_levels, level => level - mean);
    }

    /// <summary>The snapshots that give no row, because they are the first of their phase.</summary>
    public static int Spent(int period) => period > 1 ? period : 0;

    public Gram Of(Gram view) => Levelled(view.Mixed(_weights));

    public Gram Of(double[] view) => Levelled(Gram.Of(Array.ConvertAll(_weights, row => new[] { Dense.Dot(row, view) })));

    /// <summary>
    /// xₜ − ρxₜ₋₁, less the mean of the earlier ones of its phase (Helmert's contrasts). Subtracting the mean of all of
    /// them would tie the rows together, and make p too small.
    /// </summary>
    private static double[] Weights(int t, int count, int first, int period, double rho)
    {
        var row = new double[count];
        var earlier = period == 1 ? 0 : (t - first) / period;
        var own = period == 1 ? 1 : Math.Sqrt(earlier / (earlier + 1.0));
        for (var cycle = 0; cycle <= earlier; cycle++)
        {
            var (s, weight) = (t - (cycle * period), cycle == 0 ? own : -own / earlier);
            row[s] += weight;
            row[s - first] -= rho * weight;
        }

        return row;
    }

    /// <summary>
    /// Quiet phases are noisier, and come in runs. Scales each row by the power of its phase's traffic that evens that out best.
    /// </summary>
    private Gram Levelled(Gram view)
    {
        var power = Enumerable.Range(0, 7).Select(step => step / 8.0)
            .MinBy(candidate => _levels.Select((level, i) => view[i, i] * Math.Exp(2 * candidate * level)).Sum());
        var scales = Array.ConvertAll(_levels, level => Math.Exp(power * level));
        return power == 0 ? view : Gram.Of(view.Count, (i, j) => view[i, j] * scales[i] * scales[j]);
    }
}
