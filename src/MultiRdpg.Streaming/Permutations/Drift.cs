using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>
/// How much more alike neighbouring snapshots usually are than any two, in one view. It is 0 where the order of the snapshots
/// does not matter. In a view of one number it is an autocorrelation.
/// </summary>
/// <param name="Count">About how many snapshots it rests on.</param>
/// <param name="Mean">The mean product of rows a few apart, in standard deviations of all products.</param>
internal readonly record struct Drift(int Count, float Mean)
{
    private const int Lags = 3;
    private const int FewestRows = 8;

    /// <summary>As much of it as the estimate's own error cannot explain. A steady stream seldom has any.</summary>
    public double Proven => Count == 0 ? 0 : Math.Max(0, Mean - (Tuning.DriftAllowance / Math.Sqrt(Lags * Count)));

    /// <summary>Whether the order of the snapshots plainly matters.</summary>
    public bool Matters => Proven > Tuning.OrderMatters;

    /// <summary>The view in which two snapshots are alike if they share more edges than their sizes explain.</summary>
    public static Gram SharedEdges(Window window)
    {
        var first = Math.Max(0, window.Count - Recent.Longest);
        var shared = Gram.Of(window.Count - first, (i, j) => i == j ? 0 : window[first + i].PairHistory.Shared[i - j - 1]);
        double[] sums =
            [.. Enumerable.Range(0, shared.Count).Select(i => Enumerable.Range(0, shared.Count).Sum(j => shared[i, j]))];
        var total = Math.Max(1, sums.Sum());
        double Expected(int i, int j) => sums[i] * sums[j] / total;
        return Gram.Of(shared.Count, (i, j) => (shared[i, j] - Expected(i, j)) / Math.Sqrt(Expected(i, j) + 1));
    }

    /// <summary>The drift in one window. Its newest rows are left out, as a change that is not yet found may lie there.</summary>
    public static double Of(Gram view)
    {
        var rows = Older(view.Count);
        if (rows < FewestRows)
        {
            return 0;
        }

        var older = Gram.Of(rows, (i, j) => view[i, j]).WithoutDiagonal();
        var near = from i in Enumerable.Range(0, rows) from j in Enumerable.Range(0, i).TakeLast(Lags) select older[i, j];
        var spread = Math.Sqrt(older.Traces().Second / (rows * (rows - 1)));
        return spread > 1e-9 ? near.Average() / spread : 0;
    }

    /// <summary>
    /// Takes in the drift of a window with so many rows. Until that is full, it holds all that there is to know.
    /// </summary>
    public Drift With(double now, int rows) =>
        Older(rows) < FewestRows ? this
        : Count < Older(rows) ? new(Older(rows), (float)now)
        : new(Math.Min(Tuning.CalibrationMemory, Count + 1),
            (float)double.Lerp(Mean, now, 1.0 / (Count + 1 - (Older(rows) / 2))));

    private static int Older(int rows) => rows * 4 / 5;
}
