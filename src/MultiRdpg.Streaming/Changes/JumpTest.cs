using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Changes;

/// <summary>A settled graph that changed at once.</summary>
/// <param name="PValue">The chance of so large a turnover, going by the others.</param>
/// <param name="Run">The snapshots from the jump to the newest, both counted.</param>
/// <param name="Lost">The edges that went.</param>
/// <param name="Gained">The edges that came.</param>
/// <param name="Usual">The edges that come or go between two ordinary snapshots.</param>
/// <param name="Effect">The edges replaced, added or removed beyond the usual, as a share of those before.</param>
internal sealed record Jump(double PValue, int Run, int Lost, int Gained, double Usual, double Effect);

/// <summary>
/// Finds a spike in the edge turnover of a graph that hardly moves. Orderings cannot: they would need as many snapshots
/// as 1/p. So p comes from the tail of the other turnovers, taken to be as heavy as a power law.
/// </summary>
internal static class JumpTest
{
    // The usual turnover, as a share of the edges, up to which a graph counts as settled; and up to which one snapshot is proof.
    private const double Settled = 0.6;
    private const double Still = 1 / 3.0;

    private const int FewestOthers = 8;

    /// <summary>The lasting spikes among the newest snapshots, oldest first. A lively graph has none.</summary>
    public static IEnumerable<Jump> Run(History history, int newest, int period)
    {
        var known = Enumerable.Range(1, Math.Max(0, history.Count - 1)).Where(t => history[t].FromLast >= 0).ToArray();
        var needed = FewestOthers + period - 1;
        var share = known.Select(t => history[t].FromLast / Math.Max(1.0, history[t].Edges + history[t - 1].Edges)).Median();
        if (known.Length <= needed || share > Settled)
        {
            return [];
        }

        // What follows a jump may be of another kind, so it serves for comparison only when too little came before.
        int[] Others(int index) => index >= needed ? known[..index] : [.. known[..index], .. known[(index + 1)..]];

        return known.Select(
            (t, index) => t >= history.Count - newest ? At(history, t, Others(index), period, share <= Still) : null)
            .OfType<Jump>();
    }

    private static Jump? At(History history, int t, int[] others, int period, bool still)
    {
        var turnover = history[t].FromLast;
        var median = others.Select(other => (double)history[other].FromLast).Median();

        // A cycle may bring a spike each time round.
        var samePhase = others.Where(other => period > 1 && (t - other) % period == 0);
        var usual = samePhase.Select(other => (double)history[other].FromLast).Append(median).Max();
        var gained = (turnover + history[t].Edges - history[t - 1].Edges) / 2;
        var lost = turnover - gained;
        var excess = turnover - usual;

        // A snapshot that is cut short or doubled only loses or only gains edges, and the next one is back to normal.
        bool Stays(int secondLast) => secondLast < 0 || secondLast >= usual + (0.7 * excess);
        var lasts = t + 1 < history.Count
            ? Stays(history[t + 1].FromSecondLast)
            : still && Math.Min(lost, gained) >= turnover / 4.0;
        if (excess <= 0 || !lasts || !Stays(history[t].FromSecondLast))
        {
            return null;
        }

        // Over the median, log turnover has an exponential tail whose scale is itself estimated; that makes it Lomax.
        var above = others.Length / 2;
        var scale = others.Sum(other => Math.Max(0, Math.Log((history[other].FromLast + 1) / (median + 1))));
        var tail = scale > 0 ? 0.5 * Math.Pow(1 + (Math.Log((turnover + 1) / (usual + 1)) / scale), -above) : 0;

        // However regular the past, a handful of edges is no jump: counts vary by their square root.
        var counting = Normal.CDF(0, 1, 2 * (Math.Sqrt(usual + 2) - Math.Sqrt(turnover)));
        var before = history[t - 1].Edges;
        var effect = before == 0 ? 1 : Math.Max(lost, gained) * (excess / turnover) / before;
        return new(Math.Max(1e-12, Math.Max(tail, counting)), history.Count - t, lost, gained, usual, effect);
    }
}
