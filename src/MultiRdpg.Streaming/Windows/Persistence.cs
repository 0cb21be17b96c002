using MathNet.Numerics.Statistics;

namespace MultiRdpg.Streaming.Windows;

/// <summary>Edges that last make neighbouring snapshots alike, which would otherwise pass for a change.</summary>
internal static class Persistence
{
    /// <summary>ρ, the chance that a pair keeps its state, from how the share of edges that differ grows with the lag.</summary>
    public static double Of(Window window)
    {
        var last = UsualShare(window, 1);
        if (last == 0)
        {
            return window.Members.Skip(1).Any(snapshot => snapshot.Graph.EdgeCount > 0) ? 1 : 0;
        }

        // The first is exact when all edges last alike. The second also sees edges that flicker but drift slowly.
        var near = (UsualShare(window, 2) / last) - 1;
        var far = UsualShare(window, Tuning.WarmUp) is > 0 and var share ? 1 - (last / share) : 0;
        var rho = Math.Min(1, Math.Max(near, far));

        // A small one is within the error of the estimate, and not worth the snapshot that removing it costs.
        return rho < Tuning.Floor ? 0 : rho;
    }

    /// <summary>
    /// By how much that multiplies the variance of a count's sum over a run, over what a baseline of so many snapshots shows.
    /// Those are alike too, and so scatter less than the count does. Where nothing moves at all, they hide nothing.
    /// </summary>
    public static double VarianceFactor(double rho, int run, int baseline) =>
        OfASum(rho, run) / (rho < 1 ? Math.Max(1 / Tuning.VolumeRatio, (baseline - OfASum(rho, baseline)) / (baseline - 1)) : 1);

    private static double OfASum(double rho, int count) =>
        1 + (2 * Enumerable.Range(1, count - 1).Sum(lag => (1 - ((double)lag / count)) * Math.Pow(rho, lag)));

    /// <summary>
    /// The share of two snapshots' edges that only one of them has. It is the median, since a change inflates some.
    /// </summary>
    private static double UsualShare(Window window, int lag)
    {
        var shares = Enumerable.Range(lag, Math.Max(0, window.Count - lag))
            .Select(k => 1
                - (2.0 * window[k].PairHistory.Shared[lag - 1] / (window[k].Graph.EdgeCount + window[k - lag].Graph.EdgeCount)))
            .Where(double.IsFinite).ToArray();
        return shares.Length == 0 ? 0 : shares.Median();
    }
}
