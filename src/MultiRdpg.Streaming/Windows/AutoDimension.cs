using MultiRdpg.Fitting;
using MultiRdpg.Spectra;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The d of a stream: the eigenvalues that stand out, and room for what has not appeared yet. It moves reluctantly.
/// </summary>
/// <param name="Value">d.</param>
/// <param name="Votes">What the latest looks at the spectrum asked for, oldest first.</param>
internal sealed record AutoDimension(int Value, int[] Votes)
{
    public const int VotesKept = 8;
    private const int VotesToGrow = 2;
    private const int SnapshotsPerVote = 8;
    private const int Spare = 2;
    private const int Smallest = 4;
    private const long ManyEdges = 1_000_000;

    public static AutoDimension Initial { get; } = new(Smallest, []);

    public AutoDimension Next(Window window, long sequence, CancellationToken cancellationToken)
    {
        if ((sequence + 1) % SnapshotsPerVote != 0 || window.Count < Math.Min(SnapshotsPerVote, Smallest)
            || window.NodeCount == 0)
        {
            return this;
        }

        // Past the fit's budget, only the snapshots since the last vote are looked at. The noise in their mean is still below
        // the weakest column that the change test would use.
        var graphs = window.EdgeCount > Effort.Rolling.EdgeBudget ? [.. window.Graphs.TakeLast(SnapshotsPerVote)] : window.Graphs;
        using var spectrum = new BlockLanczos(graphs, window.NodeCount, DimensionChoice.Eigenvalues, cancellationToken);
        var signal = DimensionChoice.Signal(spectrum.Values, WeakestWorthAColumn(window));
        int[] votes = [.. Votes.TakeLast(VotesKept - 1), Math.Max(Smallest, signal + Spare)];

        // Too few columns hide changes and too many only cost time, so d grows sooner than it shrinks.
        var least = votes.Length >= VotesToGrow ? votes[^VotesToGrow..].Min() : 0;
        var most = votes.Length == VotesKept ? votes.Max() : Value;
        return new(least > Value ? least : most < Value - 1 ? most : Value, votes);
    }

    /// <summary>
    /// The mean of many snapshots shows structure that the noise of one hides: any below the root of the mean degree. On a large
    /// window, columns for it would cost much time and tell nothing about a single snapshot.
    /// </summary>
    private static double WeakestWorthAColumn(Window window) => window.EdgeCount > ManyEdges
        ? Math.Sqrt(2.0 * window.EdgeCount / window.Members.Sum(each => (long)each.Places.Length))
        : 0;
}
