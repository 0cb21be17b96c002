using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Changes;

/// <summary>Edges that last make neighbouring snapshots alike, which a permutation test would take for a change.</summary>
internal static class Persistence
{
    // Less than this is within the error of the estimate, and not worth the snapshot that removing it costs.
    private const double Negligible = 0.03;

    /// <summary>ρ, the chance that a pair keeps its state, from how the share of edges that differ grows with the lag.</summary>
    public static double Of(History history)
    {
        var last = UsualShare(history, 1, entry => entry.FromLast);
        if (last == 0)
        {
            return history.Entries.Any(entry => entry.FromLast >= 0 && entry.Edges > 0) ? 1 : 0;
        }

        // The first is exact when all edges last alike. The second also sees edges that flicker but drift slowly.
        var near = (UsualShare(history, 2, entry => entry.FromSecondLast) / last) - 1;
        var far = UsualShare(history, History.Far, entry => entry.FromFar) is > 0 and var share ? 1 - (last / share) : 0;
        var rho = Math.Min(1, Math.Max(near, far));
        return rho < Negligible ? 0 : rho;
    }

    /// <summary>
    /// The share of two snapshots' edges that only one of them has, leaving out the largest, which a change inflates.
    /// </summary>
    public static double UsualShare(History history, int lag, Func<Turnover, int> difference)
    {
        var shares = Enumerable.Range(lag, Math.Max(0, history.Count - lag))
            .Where(t => difference(history[t]) >= 0 && history[t].Edges + history[t - lag].Edges > 0)
            .Select(t => difference(history[t]) / ((double)history[t].Edges + history[t - lag].Edges))
            .Order().ToArray();
        return shares.Length == 0 ? 0 : shares[(shares.Length / 8)..(shares.Length - (shares.Length / 3))].Mean();
    }
}
