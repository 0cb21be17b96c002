using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>Edges that last make neighbouring snapshots alike, which a permutation test would take for a change.</summary>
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
        var far = UsualShare(window, Tuning.LevelSnapshots) is > 0 and var share ? 1 - (last / share) : 0;
        var rho = Math.Min(1, Math.Max(near, far));

        // A small one is within the error of the estimate, and not worth the snapshot that removing it costs.
        return rho < Tuning.Floor ? 0 : rho;
    }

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
